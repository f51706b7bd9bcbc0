using System.Numerics;
using EmsNav.Files.Geometry;
using EmsNav.Roads.LinkModel;

namespace EmsNav.Learning.LinkModel;

/// <summary>
/// Finds what a link of an older map has become, by its line alone: the same link, or parts of redrawn, split or joined ones.
/// </summary>
internal sealed class LinkFinder(LinkTable links)
{
    private const float StepMetres = 5;

    /// <summary>Mappers realign a road by up to this much; the next street is further off.</summary>
    private const float MaxShiftMetres = 12;

    /// <summary>The cosine of 30 degrees.</summary>
    private const float MinAlignment = 0.866f;

    /// <summary>A link that only brushes the old line inherits nothing.</summary>
    private const float MinOverlap = 0.25f;

    private readonly ILookup<(Point, Point), int> _byEnds =
        Enumerable.Range(0, links.Count).ToLookup(link => (links.PointOf(link, 0), links.PointOf(link, ^1)));

    private readonly List<Nearby> _nearby = [];

    private RoadIndex Index => field ??= new RoadIndex(links);

    /// <summary>The links that follow the line in its direction, each with the share of its length that does.</summary>
    public List<(int Link, float Share)> Find(Point[] shape)
    {
        foreach (int link in _byEnds[(shape[0], shape[^1])].OrderBy(link => !links.IsOpen(link)))
        {
            if (links.Shape(link).AsSpan().SequenceEqual(shape))
            {
                return [(link, 1)];
            }
        }

        Dictionary<int, float> overlaps = [];
        float length = 0;
        for (int i = 1; i < shape.Length; i++)
        {
            Vector2 start = links.FlatMap.Of(shape[i - 1]), piece = links.FlatMap.Of(shape[i]) - start;
            int steps = (int)MathF.Ceiling(piece.Length() / StepMetres);
            length += piece.Length();
            for (int step = 0; step < steps; step++)
            {
                if (Beside(start + (piece * (step + 0.5f) / steps), Vector2.Normalize(piece)) is int link)
                {
                    overlaps[link] = overlaps.GetValueOrDefault(link) + (piece.Length() / steps);
                }
            }
        }

        return [.. overlaps.Where(overlap => overlap.Value >= MinOverlap * Math.Min(length, links.Metres(overlap.Key)))
            .Select(overlap => (overlap.Key, Math.Min(1, overlap.Value / links.Metres(overlap.Key))))];
    }

    private int? Beside(Vector2 place, Vector2 direction)
    {
        Index.Find(place, MaxShiftMetres, _nearby);
        foreach (Nearby road in _nearby)
        {
            float alignment = Vector2.Dot(direction, road.Direction);
            int link = road.Link + (alignment < 0 ? 1 : 0);
            if (Math.Abs(alignment) >= MinAlignment && links.IsOpen(link))
            {
                return link;
            }
        }

        return null;
    }
}
