using EmsNav.Conformance.Driving;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Storage;
using EmsNav.Unit.Wording;

namespace EmsNav.Conformance.Cases;

/// <summary>The unit's voice and its language.</summary>
internal static class SpeechCases
{
    public static void A_drive_is_spoken_from_the_cards_clips(Town town)
    {
        const int In600Yards = Clip.Distances + Clip.DistancesOfSystem + 14, In80Yards = In600Yards - 9;
        var card = new StandInCard(new MemoryGraph(town.Bytes));
        var speaker = new StandInSpeaker();
        StandInSpeaker.PutVoiceOn(card);
        var vehicle = new Vehicle(card, Town.LatitudeE6(0), Town.LongitudeE6(50), speaker);
        vehicle.SendTo(Town.LatitudeE6(0), Town.LongitudeE6(900));
        vehicle.DriveTo(Town.LatitudeE6(0), Town.LongitudeE6(660));

        string exit = " " + Clip.AtRoundabout.ToString() + " " + (Clip.RoundaboutExits + 2).ToString() + " ";
        Check.Equal(In600Yards.ToString() + exit + In80Yards.ToString() + exit, speaker.Heard, "clips");
    }

    public static void The_cards_words_take_the_place_of_English(Town town)
    {
        const string Text = "\uFEFF\nversion=1\nheading.job={job} läuft\nno.such_key=x\ntitle.available = Frei \r\nunit.page=";
        char[] characters = Text.ToCharArray();
        byte[] bytes = new byte[2 * characters.Length];
        for (int i = 0; i < characters.Length; i++)
        {
            Bytes.PutInt16(bytes, 2 * i, characters[i]);
        }

        var card = new StandInCard(new MemoryGraph(town.Bytes));
        card.Write(CardFiles.Words, 0, bytes, bytes.Length);
        var words = new Words();

        Check.That(words.Load(card), "the file was read");
        Check.Equal("47 läuft", words.Fill(Word.Job, "47"), "a placeholder at the start");
        Check.Equal("New job 47", words.Fill(Word.NewJob, "47"), "one at the end, in a line that is not translated");
        Check.Equal("Frei", new string(words.Letters[Word.Available]), "a line out of its order");
        Check.Equal("p.", words[Word.Page], "an empty line");
    }
}
