using System.Text;
using EmsNav.Files.Input;
using EmsNav.Metering.Steps;
using EmsNav.Peripherals.Uplink;
using EmsNav.Simulator.BlackBox;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Compatibility;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Unit;
using EmsNav.Unit.BlackBox;
using EmsNav.Unit.Crew;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;
using Xunit.Abstractions;

namespace EmsNav.Tests.Unit.BlackBox;

public class BlackBoxFileTests(ITestOutputHelper output)
{
    private const int Blocks = 5;

    [Fact]
    public void A_power_cut_in_any_write_loses_at_most_that_block_and_the_next_boot_goes_on_from_there()
    {
        foreach (Tear tear in Enum.GetValues<Tear>())
        {
            for (int cutAt = 0; cutAt <= 2 * Blocks; cutAt++)
            {
                var card = new MemoryCard();
                Add(new PowerCutCard(card, cutAt, tear), Enumerable.Range(0, cutAt + 3));
                Add(card, [100, 101]);

                int[] written = [.. Enumerable.Range(0, tear == Tear.Whole ? cutAt + 1 : cutAt), 100, 101];
                Assert.Equal(written.TakeLast(Blocks), Read(card));
            }
        }
    }

    [Fact]
    public void A_ring_of_another_size_starts_afresh()
    {
        var card = new MemoryCard();
        Add(card, [1, 2, 3, 4]);
        Add(card, [5], blocks: 2);

        Assert.Equal([5], Read(card));
        Assert.Equal(BlockRing.BlockBytes, card.Get(CardFiles.BlackBox).Length);
    }

    [Fact]
    public void A_later_version_and_a_file_of_another_kind_are_refused()
    {
        var card = new MemoryCard();
        Add(card, [1]);
        byte[] later = card.Get(CardFiles.BlackBox);
        later[BlockRing.VersionAt] = 2;
        int end = BitConverter.ToUInt16(later, BlockRing.EndAt);
        BitConverter.TryWriteBytes(later.AsSpan(end), new DesktopDigests().Crc32(later, end));

        static string RefusalOf(byte[] bytes) => Assert.Throws<InputException>(() => new BlackBoxFile("x", bytes)).Message;
        Assert.Contains("version 2, and this EmsNav reads 1", RefusalOf(later));
        Assert.Contains("not a black box", RefusalOf(TestDispatch.Graph));
    }

    /// <summary>A box keeps these by number, so a new member must go at the end.</summary>
    [Theory]
    [InlineData(typeof(Errand), "None Closures Route Destinations Offer Preparation")]
    [InlineData(typeof(Trouble), "None NoFix NoCard NoGraph BadGraph StartOffMap TargetOffMap NoRoute")]
    [InlineData(typeof(Entry), "Boot Checkpoint Gap Tick Nmea ServerTime Press Target Closures Map Guide Dates Errand Offer "
        + "Routed Announced Forewarned Deviated Lost Arrived Reported")]
    [InlineData(typeof(CrewAction), "None NextCheck PassCheck FailCheck Accept AskDecline Decline AskClear Clear Withdraw "
        + "Mobile AtScene ConfirmAtScene Undo ConfirmUndo KeepAtScene NotAtScene ToHospital ListHospitals ListStations "
        + "NextPlace GoToPlace CloseList OpenJob NextPage FirstPage CloseJob AcknowledgeChange AcknowledgeStandDown "
        + "CloseSelfTest AcknowledgeRefusal ListAvailabilities SetAvailability ListAnswers SendAnswer NextChoice GoOnMove "
        + "RaiseEmergency")]
    public void The_numbers_in_a_black_box_keep_their_meanings(Type kind, string names) =>
        Assert.StartsWith(names, string.Join(' ', Enum.GetNames(kind)), StringComparison.Ordinal);

    [Fact]
    public void Drive_replays_the_black_box_of_a_drive_line_for_line()
    {
        using var folder = new TempFolder();
        string graph = Sample.PathOf("town.blrn"), box = folder.PathOf("blackbox.dat");
        var driven = CommandRun.Of(["drive", graph, .. Sample.Across, "--save-black-box", box, "--json"]);
        var replayed = CommandRun.Of("drive", graph, "--black-box", folder.Root, "--json");

        Assert.Contains("\"arrived\"", driven.Output);
        Assert.Equal((0, driven.Output), (replayed.ExitCode, replayed.Output));
        Assert.StartsWith("The replay made the same", replayed.Errors);
        Assert.Equal(2, CommandRun.Of("drive", graph, "--black-box", box, "--no-lights").ExitCode);
    }

    [Fact]
    public void Card_gives_a_black_box_its_room_and_keeps_what_it_holds()
    {
        using var folder = new TempFolder();
        string[] call = ["card", Sample.PathOf("town.blrn"), folder.Root, "--unit", folder.Write("a.txt", "black_box_mb = 2")];
        string box = folder.Write(CardFiles.BlackBox, "kept");

        Assert.Equal(0, CommandRun.Of(call).ExitCode);
        Assert.Equal(2 << 20, new FileInfo(box).Length);
        Assert.StartsWith("kept", File.ReadAllText(box), StringComparison.Ordinal);
    }

    [Fact]
    public void Recording_costs_few_steps_and_allocates_nothing()
    {
        const int Seconds = 30;
        DeviceCost CostOf(string settings) => MeteredContext.Firmware.Run((TestDispatch.Graph, settings), static input =>
        {
            MemoryCard card = SimulatedUnit.CardWith(input.Graph, Encoding.UTF8.GetBytes(input.settings));
            var crew = new SimulatedCrew(input.Graph, card, TestDispatch.Town['a'], new DriveOptions());
            List<DeviceCost> ticks = [];
            crew.Unit.Unit.SkipsDrawing = true;
            crew.Unit.Go(TestDispatch.Town['h']);
            crew.Unit.Runner = tick => ticks.Add(Meter.Measure(tick));
            while (crew.Unit.ElapsedSeconds < Seconds)
            {
                crew.Tick();
            }

            return DeviceCost.Sum(ticks);
        });

        DeviceCost with = CostOf("black_box_mb = 1"), without = CostOf("black_box_mb = 0");
        output.WriteLine($"{(with.Steps - without.Steps) / Seconds} steps a second");
        Assert.InRange((with.Steps - without.Steps) / Seconds, 1000, 10_000);
        Assert.Equal(
            without.Methods.Sum(method => method.Value.Allocations), with.Methods.Sum(method => method.Value.Allocations));
    }

    /// <summary>Boots, and writes a block for each number.</summary>
    private static void Add(ICard card, IEnumerable<int> numbers, int blocks = Blocks)
    {
        var ring = new BlockRing(card, new DesktopDigests(), blocks);
        ring.Open();
        foreach (int number in numbers)
        {
            // Long enough for a write that is half done to spoil it.
            const int Length = 3000;
            byte[] block = new byte[BlockRing.BlockBytes];
            byte[] entry = [(byte)Entry.Nmea, .. BitConverter.GetBytes((short)Length), (byte)number];
            entry.CopyTo(block, BlockRing.EntriesAt);
            ring.Add(block, BlockRing.EntriesAt + Tape.HeadBytes + Length);
        }
    }

    private static IEnumerable<int> Read(MemoryCard card) =>
        new BlackBoxFile("box", card.Get(CardFiles.BlackBox)).Entries().Select(entry => entry[0]);
}
