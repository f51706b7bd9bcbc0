using EmsNav.Core.Geometry;

namespace EmsNav.Core.Guidance;

/// <summary>
/// A steadier position than the fixes give. A receiver's speed and course come from Doppler shift and are far better than
/// its position, so the track moves by them, and is only drawn slowly towards each fix and towards the route.
/// </summary>
internal sealed class Track
{
    /// <summary>Across a longer gap the velocities say too little, and the fix is taken as it is.</summary>
    public const int MaxStepMilliseconds = 3000;

    private const int PullMilliseconds = 8000;

    /// <summary>A fix this far from the track is a jump, and is ignored unless it lasts.</summary>
    private const int JumpDecimetres = 400;
    private const int JumpMilliseconds = 2500;

    // Decimetres on the route's plane, and decimetres a second.
    public int X;
    public int Y;
    public int East;
    public int North;

    // The same position in 256ths, which ten small steps a second need.
    private long _xQ8;
    private long _yQ8;
    private int _jumpMilliseconds;

    /// <summary>Takes the next fix. The heading is <see cref="Geo.NoHeading"/> if the vehicle is standing.</summary>
    public void Move(int x, int y, int decimetresPerSecond, int headingDegrees, int milliseconds)
    {
        int east = headingDegrees < 0 ? 0 : (decimetresPerSecond * Geo.EastQ15(headingDegrees)) / 32768;
        int north = headingDegrees < 0 ? 0 : (decimetresPerSecond * Geo.NorthQ15(headingDegrees)) / 32768;
        _xQ8 += (long)(East + east) * milliseconds * 128 / 1000;
        _yQ8 += (long)(North + north) * milliseconds * 128 / 1000;
        East = east;
        North = north;

        bool isJump = Geo.Hypotenuse(x - (int)(_xQ8 >> 8), y - (int)(_yQ8 >> 8)) > JumpDecimetres;
        _jumpMilliseconds = isJump ? _jumpMilliseconds + milliseconds : 0;
        if (milliseconds > MaxStepMilliseconds || _jumpMilliseconds > JumpMilliseconds)
        {
            _xQ8 = (long)x << 8;
            _yQ8 = (long)y << 8;
            _jumpMilliseconds = 0;
        }

        Pull(x, y, isJump ? 0 : milliseconds);
    }

    /// <summary>Draws the track towards a point, as much as that much time allows.</summary>
    public void Pull(int x, int y, int milliseconds)
    {
        X = (int)((_xQ8 += (((long)x << 8) - _xQ8) * milliseconds / PullMilliseconds) >> 8);
        Y = (int)((_yQ8 += (((long)y << 8) - _yQ8) * milliseconds / PullMilliseconds) >> 8);
    }
}
