namespace EmsNav.Core.Guidance;

/// <summary>
/// Notices that the vehicle has left its route, or turned back along it. What to do about it is not decided here.
/// </summary>
/// <remarks>All distances are in decimetres. docs/guidance.md gives the reasons for the limits, and what they achieve.</remarks>
internal sealed class Deviation
{
    /// <summary>Once the vehicle has been this near the route, it is expected to stay on it.</summary>
    private const int JoinedGap = 150;
    private const int TrackGap = 220;
    private const int FixGap = 150;
    private const int ConfirmMilliseconds = 1500;

    /// <summary>No error of position explains this, whether the vehicle moves or not.</summary>
    private const int CertainGap = 450;

    // For fixes too far apart to confirm one another in time.
    private const int SparseGap = 330;
    private const int SparseCertainGap = 850;

    private const int WrongWayDegrees = 135;
    private const int WrongWayDistance = 200;
    private const int AcrossDegrees = 45;

    /// <summary>
    /// The nearest that the vehicle has been to the route, which may start far from a car park or a field; then 0.
    /// </summary>
    private int _allowance;
    private int _offMilliseconds;
    private int _wrongWay;

    public bool HasJoined => _allowance == 0;

    /// <summary>Whether the last fix looked wrong, certain or not.</summary>
    public bool IsSuspected => _offMilliseconds > 0 || _wrongWay > WrongWayDistance / 2;
    public bool IsCertain { get; private set; }

    public void Start(int gap)
    {
        _allowance = gap < JoinedGap ? 0 : gap;
        _offMilliseconds = 0;
        _wrongWay = 0;
        IsCertain = false;
    }

    /// <summary>Whether the track is far enough off for the fix's own gap to matter.</summary>
    public bool IsFar(int trackGap) => trackGap - _allowance > TrackGap;

    /// <summary>Takes the evidence of one fix.</summary>
    /// <param name="trackGap">How far the smoothed position is from the route.</param>
    /// <param name="fixGap">How far the fix itself is.</param>
    /// <param name="speed">Decimetres a second; 0 when standing.</param>
    /// <param name="turnDegrees">The angle between the heading and the route, 0 to 180; 0 if unknown.</param>
    /// <param name="isLeaving">Whether the vehicle is moving away from the route.</param>
    /// <param name="milliseconds">The time since the fix before.</param>
    public void Observe(int trackGap, int fixGap, int speed, int turnDegrees, bool isLeaving, int milliseconds)
    {
        int allowance = _allowance;
        int excess = trackGap - allowance;
        bool isWrongWay = turnDegrees > WrongWayDegrees && allowance == 0;
        _wrongWay = isWrongWay ? _wrongWay + (speed * milliseconds / 1000) : speed > 0 ? 0 : _wrongWay;
        if (milliseconds > Track.MaxStepMilliseconds)
        {
            // A lone jump lands beside the route and keeps to its direction. A wrong road seldom does both.
            bool isOff = excess > (speed > 0 || allowance == 0 ? SparseGap : CertainGap);
            IsCertain = _wrongWay > WrongWayDistance
                || (isOff && (isLeaving || turnDegrees > AcrossDegrees || excess > SparseCertainGap || _offMilliseconds > 0));
            _offMilliseconds = isOff ? 1 : 0;
        }
        else
        {
            bool isOff = excess > (speed > 0 ? TrackGap : CertainGap) && fixGap - allowance > FixGap;
            _offMilliseconds = isOff ? _offMilliseconds + (milliseconds < 1000 ? milliseconds : 1000) : 0;
            IsCertain = _offMilliseconds > ConfirmMilliseconds
                || (_wrongWay > WrongWayDistance && _wrongWay > speed * milliseconds / 1000 && isWrongWay);
        }

        if (excess < 0)
        {
            _allowance = trackGap < JoinedGap ? 0 : trackGap;
        }
    }
}
