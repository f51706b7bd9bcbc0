using EmsNav.Board.Cards;
using EmsNav.Conformance.Driving;
using EmsNav.Simulator.Driving;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Settings;
using EmsNav.Unit.Storage;
using Access = EmsNav.Tests.Board.FlakyVolume.Access;

namespace EmsNav.Tests.Board;

/// <summary>The board's card, as a unit has it, over a model of the platform's driver.</summary>
public class CardTests
{
    private const string Name = "kept.dat";

    private readonly MemoryCard _files = new();
    private readonly StandInBoard _clock = new();
    private readonly FlakyVolume _volume;

    public CardTests()
    {
        _volume = new FlakyVolume(_files);
        _files.Put(CardFiles.Settings, "callsign = A101"u8.ToArray());
    }

    [Theory]
    [InlineData("read")]
    [InlineData("write")]
    [InlineData("open")]
    [InlineData("delete")]
    public void A_spell_of_failures_gives_the_right_answer_or_an_error_and_empties_nothing(string use)
    {
        int errors = 0;
        foreach ((int first, int length) in Enumerable.Range(0, 144).Select(i => (i / 12, 1 + (i % 12))))
        {
            _volume.Fails = (_, _) => false;
            _files.Put(Name, [1, 2, 3, 4]);
            CheckedCard card = Boot();
            int accesses = 0;

            // One failure of the second look alone, between two successes, is beyond any help. The tests below cover it.
            _volume.Fails = (access, _) =>
                accesses++ is int i && i >= first && i < first + length && !(access == Access.SecondLook && length == 1);
            Exception error = Record.Exception(() => Use(card, use));

            Assert.True(error is null or IOException or InvalidOperationException, $"{length} from {first}: {error}");
            errors += error is null ? 0 : 1;
            byte[] left = _files.Get(Name);
            Assert.True(left is [1, _, 3, 4] || (use == "delete" && left is null), $"{length} from {first}");
            Assert.NotEmpty(_files.Get(CardFiles.Settings));
        }

        Assert.InRange(errors, 10, 134);
    }

    [Fact]
    public void A_file_whose_looks_keep_failing_is_not_made_anew_while_the_probe_fails_too()
    {
        _files.Put(Name, [1, 2, 3, 4]);
        CheckedCard card = Boot();
        _volume.Fails = (access, _) => access is Access.Look or Access.SecondLook;

        Assert.Throws<IOException>(() => card.Write(Name, 1, [9], 1));
        Assert.Equal([1, 2, 3, 4], _files.Get(Name));
    }

    [Fact]
    public void Asking_for_an_absent_file_never_opens_the_settings()
    {
        CheckedCard card = Boot();
        _volume.Fails = (access, name) => access == Access.SecondLook && name == CardFiles.Settings;

        Assert.Equal(0, card.Read(Name, 0, new byte[1], 1));
        card.Write(Name, 0, [7], 1);
        Assert.Equal([7], _files.Get(Name));
        Assert.NotEmpty(_files.Get(CardFiles.Settings));
    }

    [Fact]
    public void Emptied_settings_come_back_as_they_last_were_but_deleted_ones_do_not()
    {
        Assert.Equal("A101", CallSign());
        _files.Put(CardFiles.Settings, "callsign = B2"u8.ToArray());
        Assert.Equal("B2", CallSign());

        int looks = 0;
        _volume.Fails = (access, name) => access == Access.SecondLook && name == CardFiles.Settings && looks++ == 0;
        Assert.Equal("B2", CallSign());
        Assert.Equal("callsign = B2"u8.ToArray(), _files.Get(CardFiles.Settings));

        _files.Delete(CardFiles.Settings);
        Assert.Equal("UNIT", CallSign());

        string CallSign() => UnitSettings.Load(Boot(), CardFiles.Settings).CallSign;
    }

    [Fact]
    public void At_boot_a_mount_is_tried_again_at_once_and_later_only_after_a_pause()
    {
        var card = new Card(_volume, _clock);
        _volume.Fails = (access, _) => access == Access.Mount && _volume.Mounts <= 2;
        Assert.Equal((false, false), (card.TryMount(), card.TryMount()));
        Assert.Throws<IOException>(() => card.Read(CardFiles.Settings, 0, new byte[1], 1));

        _clock.UptimeMilliseconds += 4000;
        Assert.Equal((1, 3), (card.Read(CardFiles.Settings, 0, new byte[1], 1), _volume.Mounts));
    }

    [Fact]
    public void Whichever_of_its_own_files_the_driver_empties_at_boot_the_unit_takes_up_its_job()
    {
        using var control = new ControlRoom();
        Cab cab = control.Start(EmsNav.Fleet.Dispatch.JobStatus.Mobile).Stand('m');
        var volume = new FlakyVolume(cab.Card);
        cab.BootCard = new SparedCard(new Card(volume, _clock));
        cab.Reboot();
        string[] files = [CardFiles.Settings, CardFiles.Jobs, CardFiles.JobTextA, CardFiles.Queue, CardFiles.Orders];
        foreach (string file in files)
        {
            int looks = 0;
            volume.Fails = (access, name) => access == Access.SecondLook && name == file && looks++ == 0;
            cab.Reboot().Wait(12);
            cab.Press(cab.Labels.Contains("Accept") ? ["Accept"] : []).Wait(3);

            Assert.True(looks > 0 && cab.ShowsTurn, $"{file}: {cab.Text}");
            Assert.Contains("Fall", cab.Press("Job").Text);
        }
    }

    private void Use(CheckedCard card, string use)
    {
        byte[] buffer = new byte[8];
        switch (use)
        {
            case "read":
                Assert.Equal(4, card.Read(Name, 0, buffer, buffer.Length));
                break;
            case "write":
                card.Write(Name, 1, [9], 1);
                Assert.Equal([1, 9, 3, 4], _files.Get(Name));
                break;
            case "open":
                card.OpenGraph(Name).Read(2, buffer, 2);
                Assert.Equal([3, 4], buffer[..2]);
                break;
            default:
                card.Delete(Name);
                Assert.Null(_files.Get(Name));
                break;
        }
    }

    private CheckedCard Boot()
    {
        var card = new Card(_volume, _clock);
        Assert.True(card.TryMount());
        return new CheckedCard(new SparedCard(card));
    }
}
