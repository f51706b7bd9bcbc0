using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Uplink;

/// <summary>
/// Fetches the graph on offer into the spare slot, a checked chunk at a time, and switches to it once it is whole.
/// </summary>
internal sealed class GraphUpdate(ICard card, IDigests digests, SealedChannel channel, GraphSlots slots)
{
    /// <summary>After this many failed writes in a row, on a card that still reads, it is taken to be full.</summary>
    private const int MaxWriteFailures = 3;

    private readonly byte[] _manifest = new byte[Chunks.PerManifestPage * Chunks.DigestBytes];
    private readonly byte[] _name = new byte[Chunks.NameBytes];
    private int _manifestGraphId;
    private int _manifestPage = -1;
    private int _writeFailures;

    // What the exchange under way is for.
    private Orders _orders = new();
    private int _index;
    private bool _isManifest;

    public bool IsWanted(Orders orders) =>
        orders.Offer != 0 && orders.GraphId != slots.ActiveId && orders.Offer != slots.RefusedOffer && !slots.IsOnTrial;

    /// <summary>Takes the next step, between jobs: a switch, or a request if the uplink is up. True if it sent one.</summary>
    public bool Advance(Orders orders, bool isUp)
    {
        if (!slots.Load() || !IsWanted(orders))
        {
            return false;
        }

        bool isBegun = slots.SpareId == orders.GraphId;
        if (isBegun && slots.IsSpareWhole)
        {
            slots.Switch(orders.Offer);
            return false;
        }

        if (!isUp || orders.GraphSectors == 0)
        {
            return false;
        }

        _orders = orders;
        _index = isBegun ? slots.SpareChunks : 0;
        _isManifest = _manifestGraphId != orders.GraphId || _manifestPage != _index / Chunks.PerManifestPage;
        Chunks.WriteName(channel.Request, Envelope.BodyAt, orders.GraphId, _index);
        channel.Send(_isManifest ? MessageKind.ManifestRequest : MessageKind.ChunkRequest, Envelope.BodyAt + Chunks.NameBytes);
        return true;
    }

    /// <summary>Takes the reply. False if it was no good or could not be stored.</summary>
    public bool Receive(int status, byte[] reply, int count) =>
        status == 200 && (_isManifest ? TakeManifest(reply) : IsSound(reply, count) && TakeChunk(reply, count));

    private bool TakeManifest(byte[] reply)
    {
        int bytes = channel.Open(reply) - Envelope.BodyAt;
        if (bytes <= 0 || bytes > _manifest.Length || reply[Envelope.KindAt] != (int)MessageKind.Manifest)
        {
            return false;
        }

        Array.Copy(reply, Envelope.BodyAt, _manifest, 0, bytes);
        _manifestGraphId = _orders.GraphId;
        _manifestPage = _index / Chunks.PerManifestPage;
        return true;
    }

    private bool IsSound(byte[] chunk, int count)
    {
        Chunks.WriteName(_name, 0, _orders.GraphId, _index);
        return count > 0
            && Bytes.HoldsDigest(
                _manifest, _index % Chunks.PerManifestPage * Chunks.DigestBytes, digests.Hmac(_name, chunk, count));
    }

    private bool TakeChunk(byte[] chunk, int count)
    {
        int graphId = _orders.GraphId;
        if (!slots.Load() || !IsWanted(_orders))
        {
            return false;
        }

        // The spare is disowned before it is touched, so that no power cut leaves it passing for a whole graph.
        bool isNext = _index == 0 ? slots.SetSpare(graphId, 0, false) : slots.SpareId == graphId && slots.SpareChunks == _index;
        if (!isNext)
        {
            return false;
        }

        if (Store(chunk, count))
        {
            _writeFailures = 0;
            return slots.SetSpare(graphId, _index + 1, _index + 1 == Chunks.Count(_orders.GraphSectors));
        }

        if (++_writeFailures >= MaxWriteFailures && slots.Load() && DeleteSpare())
        {
            _writeFailures = 0;
            slots.Refuse(_orders.Offer);
        }

        return false;
    }

    /// <summary>Writes a chunk and reads it back, since worn and counterfeit cards accept writes that they do not keep.</summary>
    private bool Store(byte[] chunk, int count)
    {
        long offset = (long)_index * Chunks.Size;
        if (_index == 0 && !DeleteSpare())
        {
            return false;
        }

        try
        {
            card.Write(slots.SpareFile, offset, chunk, count);
            return card.Read(slots.SpareFile, offset, chunk, count) == count && IsSound(chunk, count);
        }
        catch (Exception)
        {
            return false;
        }
    }

    private bool DeleteSpare()
    {
        try
        {
            card.Delete(slots.SpareFile);
            return true;
        }
        catch (Exception)
        {
            return false;
        }
    }
}
