using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;

namespace EmsNav.Tests.Fleet.Units;

public class OrdersWriterTests
{
    [Fact]
    public void A_closure_whose_commit_failed_is_not_sent_in_place_of_the_next()
    {
        using var fleet = new TestFleet();
        var writer = new OrdersWriter();
        var unit = new FleetUnit(1, "A101");
        var contact = new Contact(fleet.NowMs, new UnitState(), null);

        (byte[] sent, byte[] right) = fleet.Write(db =>
        {
            db.Execute("SAVEPOINT lost");
            db.AddClosure(new(1, 1), null, false, "", 0, fleet.NowMs + 1000);
            writer.ChangedOrders(db, unit, contact);
            db.Execute("ROLLBACK TO lost");
            db.AddClosure(new(2, 2), null, false, "", 0, fleet.NowMs + 1000);
            return (writer.ChangedOrders(db, unit, contact), new OrdersWriter().ChangedOrders(db, unit, contact));
        });

        Assert.Equal(right, sent);
    }
}
