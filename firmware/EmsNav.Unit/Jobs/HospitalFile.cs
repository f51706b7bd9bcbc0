using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.Jobs;

/// <summary>
/// Keeps control's list of hospitals on the card, so that it holds after a reboot with no uplink. Never throws.
/// </summary>
internal sealed class HospitalFile(ICard card, IDigests digests)
{
    private HospitalList? _saved;

    /// <summary>Null if it cannot be read, which is no loss while there is an uplink: the server sends it again.</summary>
    public HospitalList? Load()
    {
        RecordFile file = Open();
        int count = file.Load();
        return _saved = count < HospitalList.TagBytes ? null : HospitalList.Read(file.Content, 0, count);
    }

    /// <summary>An empty list needs no file. False if the card failed.</summary>
    public bool Save(HospitalList list)
    {
        if (list == _saved || list.Tag == 0)
        {
            return true;
        }

        RecordFile file = Open();
        Array.Copy(list.Encoded, file.Content, list.Encoded.Length);
        _saved = file.Save(list.Encoded.Length) ? list : null;
        return _saved != null;
    }

    private RecordFile Open() => new(card, digests, CardFiles.Hospitals, HospitalList.MaxBytes);
}
