using EmsNav.Fleet.Store;
using EmsNav.Fleet.Units;
using EmsNav.Simulator.Sound;
using EmsNav.Tests.Fleet;
using EmsNav.Tests.Support;
using EmsNav.Tests.Unit.Crew;
using EmsNav.Unit.Navigation;
using EmsNav.Unit.Storage;

namespace EmsNav.Tests.Unit.Speech;

public class SpokenJobTests
{
    [Fact]
    public void A_new_job_has_its_tone_and_then_its_words_until_it_is_accepted()
    {
        using var fleet = new TestFleet();
        AsciiMap map = WorkflowTests.Town();
        byte[] key = fleet.Write(db => db.Enroll("A101", null, fleet.NowMs)).Key;
        var replay = new Replay(map, $"server = {fleet.Url}\nkey = {Convert.ToHexString(key)}");
        replay.Ticked = () => fleet.NowMs = TestFleet.StartMs + replay.Unit.Hardware.ElapsedMilliseconds;
        replay.Card.Put(CardFiles.Voice, MadeUpVoice.English);
        replay.Unit.Speaker.Listen(keepsSound: true);
        fleet.Write(db =>
            db.Assign(db.RaiseIncident(map['t'], "1 High Street", "Fall", "4711", fleet.NowMs), db.UnitId("A101"), fleet.NowMs));

        replay.Stand('a', 17).Press("Accept").Stand('a', 15);
        List<Utterance> heard = replay.Unit.Speaker.Heard;

        Assert.Equal([Tones.NewJob, Tones.NewJob], replay.Tunes);
        Assert.Equal(
            ["", "New job", "", "New job"],
            heard[..4].Select(sound => MadeUpVoice.WordsOf(sound.Pieces.SelectMany(piece => piece.Samples))));
        Assert.True(heard[1].StartsAt >= heard[0].EndsAt);
    }
}
