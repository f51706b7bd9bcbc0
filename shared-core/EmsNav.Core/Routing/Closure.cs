namespace EmsNav.Core.Routing;

/// <summary>A report that the road nearest a position is closed, or obstructed by an accident or a vehicle.</summary>
/// <param name="latitudeE6">In millionths of a degree.</param>
/// <param name="longitudeE6">In millionths of a degree.</param>
/// <param name="headingDegrees">The direction of travel that it affects, or <see cref="Router.NoHeading"/> for both.</param>
/// <param name="isObstruction">An obstruction closes a road of one lane each way, and only slows a wider one.</param>
public sealed class Closure(int latitudeE6, int longitudeE6, int headingDegrees, bool isObstruction)
{
    public int LatitudeE6 { get; } = latitudeE6;
    public int LongitudeE6 { get; } = longitudeE6;
    public int HeadingDegrees { get; } = headingDegrees;
    public bool IsObstruction { get; } = isObstruction;
}
