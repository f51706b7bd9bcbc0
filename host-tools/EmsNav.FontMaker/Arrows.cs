using System.Numerics;
using EmsNav.Unit.Screens;
using static EmsNav.FontMaker.Shape;

namespace EmsNav.FontMaker;

/// <summary>
/// The drawings of the manoeuvres and the compass, in a box of 96 pixels. Each is drawn to the right and mirrored.
/// </summary>
internal static class Arrows
{
    private const float Size = Symbol.ArrowPixels;
    private const float Road = 16;
    private const float Bottom = 86;
    private const float RingRadius = 22;
    private const float RingRoad = 11;

    private static readonly Vector2 Centre = new(48, 48);

    public static IEnumerable<(int Code, Shape Shape)> Manoeuvres()
    {
        Shape[] turns =
        [
            Arrow(0, [new(48, Bottom), new(48, 32)]),
            Arrow(45, [new(30, Bottom), .. Curve(new(30, 66), new(30, 54), new(39, 45)), new(56, 28)]),
            Arrow(90, [new(24, Bottom), .. Arc(new(42, 50), 18, 270, 360), new(62, 32)]),
            Arrow(135, [new(20, Bottom), .. Arc(new(31, 24), 11, 270, 405), new(68, 45.4f)]),
            Arrow(180, [new(20, Bottom), .. Arc(new(43, 36), 23, 270, 450), new(66, 58)]),
        ];
        for (int direction = 0; direction < 8; direction++)
        {
            yield return (Symbol.Turn + direction, direction <= 4 ? turns[direction] : turns[8 - direction].Mirrored(Size));
            yield return (Symbol.Clockwise + direction, Roundabout(direction));
            yield return (Symbol.Anticlockwise + ((8 - direction) % 8), Roundabout(direction).Mirrored(Size));
        }

        yield return (Symbol.UTurnLeft, turns[4].Mirrored(Size));
        yield return (Symbol.Pin, Pin());
        yield return (Symbol.RingEntry, Stroke(RingRoad, new(48, 90), new(48, 48 + RingRadius)));
        yield return (Symbol.Ring, Disc(Centre, RingRadius + (RingRoad / 2)) - Disc(Centre, RingRadius - (RingRoad / 2)));

        Shape leftBranch = Stroke(Road, [new(48, Bottom), .. Curve(new(48, 72), new(48, 61), new(41, 52)), new(16, 22)]);
        Shape lowBranch = Stroke(Road, new(48, 74), new(12, 44));
        yield return (Symbol.BothBranches, lowBranch + lowBranch.Mirrored(Size));
        (int Code, Shape Right)[] sided =
        [
            (Symbol.Keep, Arrow(36, [new(48, Bottom), .. Curve(new(48, 72), new(48, 60), new(55, 50)), new(68, 32)])),
            (Symbol.Merge, Arrow(0, [.. Curve(new(22, Bottom), new(24, 72), new(42, 64)),
                .. Curve(new(42, 64), new(60, 56), new(60, 40)), new(60, 32)])),
            (Symbol.OtherBranch, leftBranch),
            (Symbol.RoadAhead, Stroke(Road, new(30, Bottom), new(30, 10))),
            (Symbol.OtherArm, Stroke(Road, new(8, 32), new(50, 32))),
            (Symbol.MainRoad, Stroke(Road, new(60, Bottom), new(60, 40))),
        ];
        foreach ((int code, Shape right) in sided)
        {
            yield return (code, right);
            yield return (code + 1, right.Mirrored(Size));
        }
    }

    public static IEnumerable<(int Code, Shape Shape)> Compass()
    {
        for (int i = 0; i < Symbol.NeedleDirections; i++)
        {
            float bearing = i * 360f / Symbol.NeedleDirections;
            yield return (Symbol.Needle + i, Polygon(2, Polar(Centre, 37, bearing), Polar(Centre, 36, bearing + 151),
                Polar(Centre, 20, bearing + 180), Polar(Centre, 36, bearing - 151)));
        }

        yield return (Symbol.Dial, Disc(Centre, 47) - Disc(Centre, 43));
    }

    private static Shape Arrow(float bearing, Vector2[] path) => Stroke(Road, path) + Head(path[^1], bearing, 27, 22);

    private static Shape Head(Vector2 neck, float bearing, float length, float halfWidth) =>
        Polygon(2, Polar(neck, length, bearing), Polar(neck, halfWidth, bearing + 90), Polar(neck, halfWidth, bearing - 90));

    /// <summary>Clockwise, from the bottom to the exit, leaving the middle clear for the exit's number.</summary>
    private static Shape Roundabout(int direction)
    {
        float exit = new[] { 360, 405, 450, 485, 510, 235, 270, 315 }[direction];
        float entry = direction == 4 ? 205 : 180;
        Vector2 neck = Polar(Centre, 32, exit);
        return Stroke(RingRoad, [Polar(Centre, 42, entry), .. Arc(Centre, RingRadius, entry, exit), neck])
            + Head(neck, exit, 14, 13);
    }

    private static Shape Pin()
    {
        var eye = new Vector2(48, 36);
        return Disc(eye, 30) + Polygon(2, Polar(eye, 28, 122), new(48, 90), Polar(eye, 28, 238)) - Disc(eye, 12);
    }
}
