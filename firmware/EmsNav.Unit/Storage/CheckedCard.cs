using System;
using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Storage;

/// <summary>A card that throws when it is failing, where the one beneath may say that there is no such file.</summary>
/// <remarks>
/// The board's driver reports any failure to look a file up as its absence. So an empty answer is believed only if it is given
/// again, straight after the card has shown that it can read another file.
/// </remarks>
internal sealed class CheckedCard(ICard card) : ICard
{
    /// <summary>The probe comes first, because a failing card may empty a file that is opened, and it holds nothing.</summary>
    private readonly string[] _witnesses = [CardFiles.Probe, CardFiles.Settings, CardFiles.GraphA, CardFiles.GraphB];
    private readonly byte[] _byte = new byte[1];

    // The file that was last found to end before a place. The search of a short queue at boot reads past its end many times.
    private string? _shortFile;
    private long _emptyFrom;

    public int Read(string name, long offset, byte[] buffer, int count)
    {
        int read = card.Read(name, offset, buffer, count);
        if (read != 0 || (offset >= _emptyFrom && name == _shortFile))
        {
            return read;
        }

        if (offset > 0 && card.Read(name, 0, _byte, 1) == 1)
        {
            // The file is there, so it is its own witness that the read was past its end.
            read = card.Read(name, offset, buffer, count);
            _shortFile = read == 0 ? name : null;
            _emptyFrom = offset;
            return read;
        }

        RequireWorking();
        return card.Read(name, offset, buffer, count);
    }

    public IGraphSource? OpenGraph(string name)
    {
        IGraphSource? graph = card.OpenGraph(name);
        if (graph == null)
        {
            RequireWorking();
            graph = card.OpenGraph(name);
        }

        return graph;
    }

    public void Write(string name, long offset, byte[] buffer, int count)
    {
        _shortFile = null;
        card.Write(name, offset, buffer, count);
    }

    public void Delete(string name) => card.Delete(name);

    private void RequireWorking()
    {
        foreach (string witness in _witnesses)
        {
            if (card.Read(witness, 0, _byte, 1) == 1)
            {
                return;
            }
        }

        // Only a write tells a blank card from a failing one. Its failure also makes the board mount the card afresh.
        card.Write(CardFiles.Probe, 0, _byte, 1);
        if (card.Read(CardFiles.Probe, 0, _byte, 1) != 1)
        {
            throw new InvalidOperationException("The card shows none of its files.");
        }
    }
}
