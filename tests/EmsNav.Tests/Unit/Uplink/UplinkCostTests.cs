using EmsNav.Core.Routing;
using EmsNav.Core.Wire;
using EmsNav.Fleet.Messages;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Uplink;
using Xunit.Abstractions;

namespace EmsNav.Tests.Unit.Uplink;

public class UplinkCostTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(true, 16_000, 19_500, 95_000)]
    [InlineData(false, 54_000, 140_000, 600_000)]
    public void The_uplink_is_cheap_on_the_interpreter_and_allocates_only_for_news(
        bool hasCipher, int recordSteps, int batchSteps, int newsSteps)
    {
        DeviceCost[] costs = MeteredContext.Firmware.Run(hasCipher, static hasCipher =>
        {
            var server = new MockServer();
            IDigests digests = hasCipher ? new DesktopDigests() : new FirstBoard(null);
            var link = new FleetUplink(new MemoryCard(), server, digests, server.Settings);
            var record = new AvlsRecord();
            long now = 0;
            DeviceCost Tick()
            {
                server.Answer();
                DeviceCost cost = Meter.Measure(() => link.Tick(now += 100, TestFleet.StartMs + now, onJob: true));
                Assert.InRange(cost.Steps, 0, TickLoad.MaxUplinkSteps);
                return cost;
            }

            DeviceCost Contact()
            {
                List<DeviceCost> ticks = [Meter.Measure(() => link.Report(record)), Tick(), Tick()];
                while (link.Backlog > 0)
                {
                    ticks.Add(Tick());
                }

                return DeviceCost.Sum(ticks);
            }

            Contact();
            server.News = ReceiptFields.Encode(
                ReceiptFields.EncodeOrders(default,
                    [.. Enumerable.Range(0, Orders.MaxClosures)
                        .Select(i => new TimedClosure(new Closure(i, i, -1, false), 1, long.MaxValue))]),
                new Job(1, 2, 3, "17", new string('x', 255)) { Revision = 1 }, [], askedJobId: 0);
            DeviceCost orders = Contact();
            server.News = [];

            // The report that says that the news has come.
            Array.ForEach([1, 2, 3], _ => Tick());
            DeviceCost idle = Tick(), contact = Contact();
            for (int i = 0; i < 500; i++)
            {
                link.Report(record);
            }

            return (DeviceCost[])[idle, contact, DeviceCost.Sum([Tick(), Tick()]), orders];
        });

        output.WriteLine(
            $"Steps: tick {costs[0].Steps}, record {costs[1].Steps}, batch {costs[2].Steps}, orders {costs[3].Steps}");
        Assert.Equal([0, 0, 0], costs[..3].Select(cost => cost.Allocations));
        Assert.InRange(costs[0].Steps, 1, 300);
        Assert.InRange(costs[1].Steps, 1, recordSteps);
        Assert.InRange(costs[2].Steps, 1, batchSteps);
        Assert.InRange(costs[3].Steps, 1, newsSteps);
    }

    [Fact]
    public void The_link_takes_under_100_KB()
    {
        var server = new MockServer();
        long bytes = ShiftTests.BytesHeldBy(new FleetUplink(new MemoryCard(), server, new DesktopDigests(), server.Settings));

        output.WriteLine($"Bytes: {bytes}");
        Assert.InRange(bytes, 1, 100_000);
    }

    /// <summary>Acknowledges every report, and holds none.</summary>
    private sealed class MockServer : INetwork, INetworkLimits
    {
        private static readonly byte[] Key = new byte[Envelope.KeyBytes];

        private readonly Sealer _sealer = new(PlatformCryptography.Instance, Key);
        private byte[] _request;
        private byte[] _reply = [];

        public UplinkSettings Settings { get; } = new("A101", "http://unused.invalid", Key, false);
        public byte[] News { get; set; } = [];
        public int MaxHoldMilliseconds => 0;

        public void Post(string url, byte[] body, int count) => _request = body[..count];

        /// <summary>
        /// Answers the last request, if it has not yet. Core's codecs run here, so call it between measurements.
        /// </summary>
        public void Answer()
        {
            if (_request is not byte[] request)
            {
                return;
            }

            int end = _sealer.Open(request, request.Length);
            int count = (end - new UnitState().ReadFields(request, Envelope.BodyAt, end)) / AvlsRecord.Size;
            byte[] body =
            [
                .. request[..Envelope.BodyAt], .. BitConverter.GetBytes(TestFleet.StartMs),
                .. count == 0 ? new byte[8] : request.AsSpan(end - AvlsRecord.Size, 8), (byte)count, .. News,
            ];
            body[Envelope.KindAt] = (byte)MessageKind.Receipt;
            _reply = [.. body, .. new byte[CbcHmac.MaxAddedBytes]];
            _reply = _reply[.._sealer.Seal(_reply, body.Length)];
            _request = null;
        }

        public int Poll(byte[] reply, out int count)
        {
            _reply.CopyTo(reply, 0);
            count = _reply.Length;
            return 200;
        }
    }
}
