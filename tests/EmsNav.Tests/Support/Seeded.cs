namespace EmsNav.Tests.Support;

/// <summary>Runs a property on the same cases every time, and names the seed of one that fails.</summary>
internal static class Seeded
{
    public static void Check(int cases, Action<Random> property)
    {
        for (int seed = 0; seed < cases; seed++)
        {
            if (Record.Exception(() => property(new Random(seed))) is Exception failure)
            {
                throw new InvalidOperationException($"The property fails for seed {seed}.", failure);
            }
        }
    }
}
