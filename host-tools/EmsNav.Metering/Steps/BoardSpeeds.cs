using System.Text.Json;

namespace EmsNav.Metering.Steps;

/// <summary>The figures that turn counts into modelled time. Each is a guess, until a self-test has measured it.</summary>
public sealed record BoardSpeeds
{
    private static readonly AsyncLocal<BoardSpeeds?> InUse = new();

    public static BoardSpeeds Guessed { get; } = new();

    /// <summary>Those by which this flow of control models time, in a <see cref="MeteredContext"/> too.</summary>
    public static BoardSpeeds Current => InUse.Value ?? Guessed;

    public double StepsPerSecond { get; init; } = StepWeights.StepsPerSecond;
    public double SectorSeconds { get; init; } = 0.9e-3;
    public double SeekSeconds { get; init; } = 1e-3;
    public double SeekSecondsPerMegabyte { get; init; } = 0.22e-3;
    public double FrameSeconds { get; init; } = Stalls.FrameSeconds;
    public double CollectionSeconds { get; init; } = Stalls.CollectionSeconds;

    /// <summary>Does some work with these as the <see cref="Current"/> figures.</summary>
    public T While<T>(Func<T> work)
    {
        BoardSpeeds? before = InUse.Value;
        InUse.Value = this;
        try
        {
            return work();
        }
        finally
        {
            InUse.Value = before;
        }
    }

    internal double SecondsOf(CardCost card) =>
        (card.Sectors * SectorSeconds) + (card.Seeks * SeekSeconds) + (card.SeekBytes / 1e6 * SeekSecondsPerMegabyte);

    /// <summary>For a metered context, where this type is another.</summary>
    internal static void Adopt(string json) => InUse.Value = JsonSerializer.Deserialize<BoardSpeeds>(json);
}
