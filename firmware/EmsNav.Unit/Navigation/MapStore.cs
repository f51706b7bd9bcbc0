using System;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Uplink;

namespace EmsNav.Unit.Navigation;

/// <summary>Opens the card's graph, and opens it again after a fault or an update. Never throws but as a graph source.</summary>
/// <remarks>
/// The map reads through this, so that a card put back in is taken up without allocating the map's buffers again.
/// </remarks>
internal sealed class MapStore(ICard card, IWatchdog watchdog, FleetUplink uplink) : IGraphSource
{
    public const int RetryMilliseconds = 5000;

    private IGraphSource? _source;
    private int _revision;
    private long _retryAt;
    private bool _hasCardFailed;

    /// <summary>
    /// The same object for as long as the graph is the same. Usable only while there is no <see cref="Trouble"/>.
    /// </summary>
    public RoadMap? Map;
    public Trouble Trouble = Trouble.NoGraph;

    public long Length => _source!.Length;

    /// <summary>Whether closures have come or gone since the router was last given them. There must be a map.</summary>
    public bool HasNewClosures => Map!.ClosureRevision != uplink.ClosureRevision;

    /// <summary>Also feeds the watchdog, in case the card is far slower than it should be.</summary>
    public void Read(long offset, byte[] buffer, int count)
    {
        watchdog.Feed();
        try
        {
            _source!.Read(offset, buffer, count);
        }
        catch (Exception)
        {
            _hasCardFailed = true;
            throw;
        }
    }

    public int Crc32(byte[] buffer, int offset, int count) => _source!.Crc32(buffer, offset, count);

    public bool IsOpenDue(long now) => Trouble == Trouble.None ? _revision != uplink.GraphRevision : now >= _retryAt;

    /// <summary>Opens the graph that the uplink names, or the one before it if that fails.</summary>
    public void Open(long now)
    {
        Trouble = TryOpen();
        if (Trouble is Trouble.NoGraph or Trouble.BadGraph && uplink.GraphFailed())
        {
            Trouble = TryOpen();
        }

        if (Trouble == Trouble.None)
        {
            uplink.GraphOpened();
        }

        // A card that has just been put in may name its other slot, which the uplink has only now read.
        if (Trouble == Trouble.None && _revision != uplink.GraphRevision)
        {
            Trouble = TryOpen();
        }

        _retryAt = now + RetryMilliseconds;
    }

    /// <summary>Starts and ends the map's own dated closures by the clock, and returns true if any did. Never throws.</summary>
    public bool UpdateTime(long utcMilliseconds)
    {
        try
        {
            return Map != null && Trouble == Trouble.None && Map.Graph.SetTime(utcMilliseconds / 1000);
        }
        catch (Exception)
        {
            // A bad page of dates must not stop all routing. Those from before stay in force, and the next hour tries again.
            return false;
        }
    }

    /// <summary>Does a slice of giving the router the closures now in force. Returns true when it has them.</summary>
    public bool PlaceClosures(long now)
    {
        RoadMap map = Map!;
        try
        {
            if (map.PlacingRevision != uplink.ClosureRevision)
            {
                map.PlacingRevision = uplink.ClosureRevision;
                map.Router.Task.Abandon();
                map.Router.Placer.Begin(uplink.Closures, uplink.ClosureCount);
            }

            map.Router.Placer.Continue();
        }
        catch (GraphException)
        {
            // One closure on a bad page must not stop all routing. Those from before stay in force.
        }
        catch (Exception error)
        {
            map.PlacingRevision = -1;
            Fail(error, now);
            return false;
        }

        map.ClosureRevision = map.Effort.IsPaused ? map.ClosureRevision : map.PlacingRevision;
        return !map.Effort.IsPaused;
    }

    /// <summary>Notes that a use of the map threw.</summary>
    public void Fail(Exception error, long now)
    {
        Trouble = TroubleOf(error);
        _retryAt = now + RetryMilliseconds;
    }

    /// <summary>A page that is wrong under a right checksum can show as any exception.</summary>
    private Trouble TroubleOf(Exception error) =>
        _hasCardFailed && error is not GraphException ? Trouble.NoCard : Trouble.BadGraph;

    private Trouble TryOpen()
    {
        _revision = uplink.GraphRevision;
        try
        {
            // It stays set if the card throws.
            _hasCardFailed = true;
            _source = card.OpenGraph(uplink.GraphFile);
            _hasCardFailed = false;
            if (_source == null)
            {
                return Trouble.NoGraph;
            }

            if (Map == null || new PageReader(this).GraphId != Map.Graph.Reader.GraphId)
            {
                // Let the old buffers go before the new are allocated.
                Map = null;
                Map = new RoadMap(this);
            }

            return Trouble.None;
        }
        catch (Exception error)
        {
            return TroubleOf(error);
        }
    }
}
