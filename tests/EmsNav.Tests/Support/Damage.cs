namespace EmsNav.Tests.Support;

/// <summary>Spoils bytes for the fuzzing tests.</summary>
internal static class Damage
{
    /// <summary>Changes a few bytes: to another's value, to an extreme, by one, by a bit or at random.</summary>
    public static void Apply(Random random, Span<byte> bytes, int maxEdits)
    {
        for (int edits = random.Next(1, maxEdits + 1); edits > 0; edits--)
        {
            ref byte victim = ref bytes[random.Next(bytes.Length)];
            victim = (byte)(random.Next(6) switch
            {
                0 => bytes[random.Next(bytes.Length)],
                1 => 0,
                2 => 255,
                3 => victim + (random.Next(2) * 2) - 1,
                4 => victim ^ (1 << random.Next(8)),
                _ => random.Next(256),
            });
        }
    }

    /// <summary>As <see cref="Seeded.Check"/>, but a case that hangs fails too.</summary>
    public static void Check(int cases, Action<Random> property) => Seeded.Check(cases, random =>
        Assert.True(Task.Run(() => property(random)).Wait(TimeSpan.FromMinutes(1)), "It hangs."));
}
