using EmsNav.Compiler.Profiles;

namespace EmsNav.Planning.Delays;

/// <summary>The wait on one approach to a fixed-time signal, by Webster's formula (1958).</summary>
internal sealed class SignalWait : IRandomTime
{
    private readonly double _redSeconds;
    private readonly double _stoppedShare;

    /// <param name="cycleSeconds">The signal's cycle.</param>
    /// <param name="greenSeconds">The approach's effective green.</param>
    /// <param name="flowPerHour">The vehicles that arrive.</param>
    /// <param name="saturationPerHour">The vehicles that an hour of green would pass.</param>
    /// <param name="model">Where the formula stops, and what follows it.</param>
    public SignalWait(double cycleSeconds, double greenSeconds, double flowPerHour, double saturationPerHour, SignalModel model)
    {
        double green = greenSeconds / cycleSeconds, capacity = green * saturationPerHour / 3600;
        Saturation = flowPerHour / 3600 / capacity;
        double x = Math.Min(Saturation, model.MaxSaturation);
        _redSeconds = cycleSeconds - greenSeconds;
        _stoppedShare = (1 - green) / (1 - (green * x));

        // The flow is written as x times the capacity, so that an empty road divides nothing by zero.
        double queue = x / (2 * capacity * (1 - x));
        double correction = 0.65 * Math.Cbrt(cycleSeconds / (capacity * capacity)) * Math.Pow(x, (4.0 / 3) + (5 * green));

        // A queue that grows steadily for a time T makes its vehicles wait T / 2 for each capacity's worth of excess.
        double overload = (Saturation - x) * model.OverloadSeconds / 2;
        ExpectedSeconds = Math.Min(Math.Max(0, UniformSeconds + queue - correction) + overload, Profile.MaxDelaySeconds);
    }

    /// <summary>The flow as a share of the capacity: Webster's x.</summary>
    public double Saturation { get; }

    public double ExpectedSeconds { get; }

    /// <summary>The formula's first term: the mean wait if vehicles arrived evenly.</summary>
    private double UniformSeconds => _stoppedShare * _redSeconds / 2;

    /// <summary>
    /// A vehicle that is stopped waits for any part of the red alike. The rest of the mean is a queue's, and is exponential.
    /// </summary>
    public double Draw(Random random)
    {
        double atRed = random.NextDouble() < _stoppedShare ? random.NextDouble() * _redSeconds : 0;
        return ExpectedSeconds < UniformSeconds
            ? atRed * ExpectedSeconds / UniformSeconds
            : atRed - ((ExpectedSeconds - UniformSeconds) * Math.Log(1 - random.NextDouble()));
    }
}
