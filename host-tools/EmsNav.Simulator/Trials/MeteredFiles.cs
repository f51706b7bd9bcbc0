using EmsNav.Core.Graph;
using EmsNav.Metering.Steps;
using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Trials;

/// <summary>Charges the card's time. Opening a file is taken as one more sector, and a write as a read.</summary>
internal sealed class MeteredFiles(ICard card) : ICard
{
    public int Read(string name, long offset, byte[] buffer, int count) => Charge(offset, card.Read(name, offset, buffer, count));

    public void Write(string name, long offset, byte[] buffer, int count) =>
        card.Write(name, offset, buffer, Charge(offset, count));

    public void Delete(string name) => card.Delete(name);

    public IGraphSource? OpenGraph(string name) => card.OpenGraph(name) is IGraphSource graph ? new MeteredCard(graph) : null;

    private static int Charge(long offset, int count)
    {
        Meter.ChargeCard(new CardCost(1, 1 + ((count + Pages.SectorBytes - 1) / Pages.SectorBytes), 2, offset));
        Meter.ChargeNative("(native) card file", count);
        return count;
    }
}
