using EmsNav.Core.Graph;
using EmsNav.Unit.Hardware;

namespace EmsNav.Unit.Storage;

/// <summary>Adds the time of each read and write of a file to the tick's load. An open graph counts its own.</summary>
internal sealed class CountedCard(ICard card, TickLoad load) : ICard
{
    public int Read(string name, long offset, byte[] buffer, int count)
    {
        int read = card.Read(name, offset, buffer, count);
        load.Steps += Effort.OfFile(offset, read);
        return read;
    }

    public void Write(string name, long offset, byte[] buffer, int count)
    {
        load.Steps += Effort.OfFile(offset, count);
        card.Write(name, offset, buffer, count);
    }

    public void Delete(string name) => card.Delete(name);

    public IGraphSource? OpenGraph(string name) => card.OpenGraph(name);
}
