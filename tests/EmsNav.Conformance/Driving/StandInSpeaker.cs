using System;
using EmsNav.Core.Graph;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Speech;
using EmsNav.Unit.Storage;

namespace EmsNav.Conformance.Driving;

/// <summary>A speaker for a made-up voice, in which each clip is one sector that holds the clip's number.</summary>
internal sealed class StandInSpeaker : IBuzzer, ISpeaker
{
    private const int IndexSectors = VoiceFile.IndexBytes / Pages.SectorBytes;
    private const int ClipCount = Clip.Numbers;

    /// <summary>The number of each clip played, and "tone" for each tune.</summary>
    public string Heard { get; private set; } = "";
    public int RoomBytes => ClipPlayer.MaxSectorsInTick * Pages.SectorBytes;

    public static void PutVoiceOn(ICard card)
    {
        byte[] file = new byte[(IndexSectors + ClipCount) * Pages.SectorBytes];
        Bytes.PutInt32(file, 0, VoiceFile.Magic);
        Bytes.PutInt32(file, VoiceFile.VersionAt, VoiceFile.FormatVersion);
        for (int part = 0; part < VoiceFile.PartCount; part++)
        {
            file[VoiceFile.OrderAt + part] = (byte)part;
        }

        for (int clip = 0; clip < ClipCount; clip++)
        {
            Bytes.PutInt16(file, VoiceFile.StartsAt + (2 * clip), IndexSectors + clip);
            Bytes.PutInt16(file, (IndexSectors + clip) * Pages.SectorBytes, clip);
        }

        Bytes.PutInt32(file, VoiceFile.CrcAt, new StandInBoard().Crc32(file, VoiceFile.CrcAt));
        card.Write(CardFiles.Voice, 0, file, file.Length);
    }

    public void Play(short[] notes) => Heard += "tone ";

    public void Write(byte[] sound, int count) => Heard += BitConverter.ToInt16(sound, 0).ToString() + " ";

    public void Stop() => Heard += "stop ";
}
