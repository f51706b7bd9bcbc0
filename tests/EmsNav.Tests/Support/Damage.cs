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

    /// <summary>As <see cref="Seeded.Check"/>, but a hang fails too, and EMSNAV_FUZZ multiplies the cases.</summary>
    public static void Check(int cases, Action<Random> property) => Seeded.Check(
        cases * (int.TryParse(Environment.GetEnvironmentVariable("EMSNAV_FUZZ"), out int times) ? times : 1),
        random => MustEnd(() => property(random)));

    /// <summary>On a thread of its own, so that a busy thread pool is not taken for a hang.</summary>
    public static void MustEnd(Action action) => Assert.True(
        Task.Factory.StartNew(action, TaskCreationOptions.LongRunning).Wait(TimeSpan.FromMinutes(1)), "It hangs.");
}
