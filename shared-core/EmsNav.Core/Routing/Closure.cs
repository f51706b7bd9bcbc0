namespace EmsNav.Core.Routing;

/// <summary>A report that the road nearest a position is closed, or obstructed by an accident or a vehicle.</summary>
/// <param name="latitudeE6">In millionths of a degree.</param>
/// <param name="longitudeE6">In millionths of a degree.</param>
/// <param name="headingDegrees">The direction of travel that it affects, or <see cref="Router.NoHeading"/> for both.</param>
/// <param name="isObstruction">An obstruction closes a road of one lane each way, and only slows a wider one.</param>
public sealed class Closure(int latitudeE6, int longitudeE6, int headingDegrees, bool isObstruction)
{
    // Whole lists are compared whenever one closure comes, and a field costs a quarter of a property.
    private readonly int _latitudeE6 = latitudeE6;
    private readonly int _longitudeE6 = longitudeE6;
    private readonly int _headingDegrees = headingDegrees;
    private readonly bool _isObstruction = isObstruction;

    /// <summary>Whether it runs along the road, from its own position to the end given here.</summary>
    internal bool IsStretch;
    internal int EndLatitudeE6;
    internal int EndLongitudeE6;

    public int LatitudeE6 => _latitudeE6;
    public int LongitudeE6 => _longitudeE6;
    public int HeadingDegrees => _headingDegrees;
    public bool IsObstruction => _isObstruction;

    /// <summary>The same closure, as a stretch that runs along the road from here to another position.</summary>
    internal Closure StretchedTo(int endLatitudeE6, int endLongitudeE6) =>
        new(LatitudeE6, LongitudeE6, HeadingDegrees, IsObstruction)
        {
            IsStretch = true,
            EndLatitudeE6 = endLatitudeE6,
            EndLongitudeE6 = endLongitudeE6,
        };

    internal bool IsSameAs(Closure other) =>
        other._latitudeE6 == _latitudeE6 && other._longitudeE6 == _longitudeE6
        && other._headingDegrees == _headingDegrees && other._isObstruction == _isObstruction
        && other.IsStretch == IsStretch && other.EndLatitudeE6 == EndLatitudeE6 && other.EndLongitudeE6 == EndLongitudeE6;
}
