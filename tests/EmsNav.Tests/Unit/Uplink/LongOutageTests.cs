using Dapper;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Uplink;

namespace EmsNav.Tests.Unit.Uplink;

public class LongOutageTests
{
    [Fact]
    public void After_a_day_offline_with_dropped_replies_and_the_server_killed_every_record_is_stored_once()
    {
        const int Day = 24 * 3600;
        using var folder = new TempFolder();
        var database = FleetDatabase.OpenOrCreate(folder.Root);
        var settings =
            new UplinkSettings("A101", "http://unused.invalid", database.Write(db => db.Enroll("A101", null, 0)).Key, false);
        using var network = new RoughNetwork(folder.Root);
        var card = new MemoryCard();
        FleetUplink link = null;
        var reported = new List<int>();
        for (int second = 0, bootSecond = 0; second < Day + 7200 && (second < Day + 600 || link.Backlog > 0); second++)
        {
            if (second % 10_000 == 0 || second == Day + 90)
            {
                link = new FleetUplink(card, network, new DesktopDigests(), settings);
                bootSecond = second;
            }

            long utc = TestFleet.StartMs + (second * 1000L);
            if (second % 15 == 0)
            {
                reported.Add(51_000_000 + second);
                link.Report(new AvlsRecord { UtcMilliseconds = utc, LatitudeE6 = reported[^1], LongitudeE6 = -3_000_000 });
            }

            network.IsOffline = second < Day;
            link.Tick((second - bootSecond) * 1000L, utc, onJob: false);
        }

        Assert.Equal(0, link.Backlog);
        Assert.Equal(3, network.Kills);
        Assert.True(network.DroppedReplies >= 10);
        Assert.Equal(reported, database.Write(db => db.Query<int>("SELECT latitude_e6 FROM positions ORDER BY time_ms")));
    }

    /// <summary>
    /// Real HTTP to a real server process. It loses every fourth reply, and three times kills the server under a request.
    /// </summary>
    private sealed class RoughNetwork(string dataFolder) : INetwork, INetworkLimits, IDisposable
    {
        private readonly HttpNetwork _http = new(waits: true);
        private ServerProcess _server;
        private int _requests;

        public int MaxHoldMilliseconds => _http.MaxHoldMilliseconds;
        public bool IsOffline { get; set; }
        public int Kills { get; private set; }
        public int DroppedReplies { get; private set; }

        public void Post(string url, byte[] body, int count)
        {
            if (IsOffline)
            {
                return;
            }

            _server ??= new ServerProcess(dataFolder);
            _http.Post(_server.Url + Envelope.Path, body, count);
            if (++_requests is 10 or 25 or 41)
            {
                // Spread over the few milliseconds that a batch takes to arrive, be stored and be answered.
                Thread.Sleep(1 << Kills++);
                Dispose();
            }
        }

        public int Poll(byte[] reply, out int count)
        {
            count = 0;
            int status = IsOffline || _requests == 0 ? -1 : _http.Poll(reply, out count);
            bool isDropped = status == 200 && _requests % 4 == 0;
            DroppedReplies += isDropped ? 1 : 0;
            return isDropped ? -1 : status;
        }

        public void Dispose()
        {
            _server?.Dispose();
            _server = null;
        }
    }
}
