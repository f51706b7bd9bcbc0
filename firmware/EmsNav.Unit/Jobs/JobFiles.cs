using System;
using EmsNav.Core.Wire;
using EmsNav.Unit.Hardware;
using EmsNav.Unit.Storage;

namespace EmsNav.Unit.Jobs;

/// <summary>Keeps the <see cref="JobBook"/> on the card, so that a reboot changes nothing. Never throws.</summary>
/// <remarks>
/// One file says which jobs there are and how far each has got. The patients' details are in <see cref="JobTexts"/>, and are
/// written after it. Nothing is written until the card has been read, since what could not be read may be a live job.
/// </remarks>
internal sealed class JobFiles
{
    private const int Version = 1;
    private const int SavedTimeAt = 1;
    private const int CurrentAt = SavedTimeAt + 8;
    private const int OfferedAt = CurrentAt + CrewJob.Size;
    private const int FinishedAt = OfferedAt + CrewJob.Size;
    private const int CrewAt = FinishedAt + FinishedJobs.Size;
    private const int EmergencyAt = CrewAt + CrewState.Size;
    private const int TargetAt = EmergencyAt + CrewState.EmergencySize;

    private const int RetryMilliseconds = 2000;
    private const int TriesAtBoot = 3;

    private readonly JobBook _book;
    private readonly RecordFile _file;
    private readonly JobTexts _texts;
    private readonly HospitalFile _hospitals;
    private readonly FirstReleaseFiles _firstRelease;
    private readonly FileLookout[] _lookouts;
    private bool _isRead;
    private bool _hasFile;
    private bool _hasFirstReleaseFiles;
    private int _savedTripId;

    public JobFiles(ICard card, IDigests digests, JobBook book)
    {
        _book = book;
        _file = new RecordFile(card, digests, CardFiles.Jobs, TargetAt + Trip.MaxTargetBytes);
        _texts = new JobTexts(card, digests);
        _hospitals = new HospitalFile(card, digests);
        _firstRelease = new FirstReleaseFiles(card, digests);
        _lookouts = [new(card, CardFiles.Jobs), new(card, CardFiles.FirstOrders), new(card, CardFiles.FirstTrip)];
        for (int i = 0; i < TriesAtBoot && !_isRead; i++)
        {
            _isRead = Load();
        }
    }

    /// <summary>The <see cref="JobBook.Edition"/> that the card agrees with.</summary>
    public int SavedEdition = -1;

    /// <summary>The uptime before which a card that has refused is left alone.</summary>
    public long RetryAt;

    /// <summary>The uptime at which <see cref="LookAgain"/> is next due.</summary>
    public long LookAt = RetryMilliseconds;

    /// <summary>Whether the card refused the last try.</summary>
    public bool IsFailing;

    /// <summary>When the jobs were last saved before this boot, in milliseconds since 1970; 0 if unknown.</summary>
    public long SavedUtcMilliseconds;

    /// <summary>Brings the card into line with the book, unless it has only just refused.</summary>
    public void Save(long now, long utcMilliseconds)
    {
        if (now < RetryAt)
        {
            return;
        }

        // A file that seemed absent, at boot or just now, is looked for once more before it is made.
        _isRead = _isRead || Load();
        _isRead = _isRead && (_hasFile || Load());
        IsFailing = !_isRead || !Write(utcMilliseconds);
        SavedEdition = IsFailing ? -1 : _book.Edition;
        RetryAt = IsFailing ? now + RetryMilliseconds : 0;
    }

    /// <summary>Looks for the files that seemed absent, ever less often, since on a new card they are.</summary>
    public void LookAgain(long now)
    {
        LookAt = 2 * now;
        for (int i = 0; i < _lookouts.Length && _isRead && !_hasFile && !_hasFirstReleaseFiles; i++)
        {
            _isRead = !_lookouts[i].IsThere();
        }

        if (!_isRead || _texts.LookAgain())
        {
            SavedEdition = -1;
        }
    }

    private bool Load()
    {
        int count = _file.Load();
        var stored = new JobBook();
        bool hasFile = count > TargetAt && _file.Content[0] == Version;
        if (count == RecordFile.Failed || (hasFile && !Read(stored)))
        {
            return false;
        }

        if (!_isRead && !_firstRelease.TryRead(hasFile ? new JobBook() : stored, out _hasFirstReleaseFiles))
        {
            return false;
        }

        _hasFile = hasFile;
        if (hasFile || (_hasFirstReleaseFiles && !_isRead))
        {
            _book.Restore(stored);
        }

        return true;
    }

    private bool Read(JobBook stored)
    {
        byte[] bytes = _file.Content;
        SavedUtcMilliseconds = BitConverter.ToInt64(bytes, SavedTimeAt);
        stored.Current.Read(bytes, CurrentAt);
        stored.Current.ReadTarget(bytes, TargetAt);
        stored.Offered.Read(bytes, OfferedAt);
        Array.Copy(bytes, FinishedAt, stored.Finished.Entries, 0, FinishedJobs.Size);
        CrewTerminal terminal = stored.Terminal;
        terminal.State.Read(bytes, CrewAt);
        terminal.State.ReadEmergency(bytes, EmergencyAt);
        terminal.Hospitals = (terminal.State.HospitalsTag == 0 ? null : _hospitals.Load()) ?? terminal.Hospitals;

        // After a power cut the older copy may still hold the place of a job that has ended.
        _savedTripId = int.MaxValue;
        return _texts.Load(stored);
    }

    private bool Write(long utcMilliseconds)
    {
        JobBook book = _book;
        if (!_hasFile && !_hasFirstReleaseFiles && book.Edition == 0)
        {
            return true;
        }

        // Details taken over from release 0.1.0 go first, since its files are not read again once the new one is there.
        bool isSaved = (!_hasFirstReleaseFiles || _hasFile || _texts.Save(book)) && WriteProgress(utcMilliseconds);

        // A card too full for a new file can still be wiped.
        isSaved &= _texts.Save(book);
        bool holdsNoJob = book.Current.Details == null && book.Offered.Details == null;
        if (_hasFirstReleaseFiles && (isSaved || holdsNoJob))
        {
            _hasFirstReleaseFiles = !_firstRelease.TryErase();
        }

        return isSaved && !_hasFirstReleaseFiles && _hospitals.Save(book.Terminal.Hospitals);
    }

    private bool WriteProgress(long utcMilliseconds)
    {
        byte[] bytes = _file.Content;
        Trip trip = _book.Current;
        bytes[0] = Version;
        Bytes.PutInt64(bytes, SavedTimeAt, utcMilliseconds != 0 ? utcMilliseconds : SavedUtcMilliseconds);
        trip.Write(bytes, CurrentAt);
        _book.Offered.Write(bytes, OfferedAt);
        Array.Copy(_book.Finished.Entries, 0, bytes, FinishedAt, FinishedJobs.Size);
        _book.Terminal.State.Write(bytes, CrewAt);
        _book.Terminal.State.WriteEmergency(bytes, EmergencyAt);
        int count = trip.WriteTarget(bytes, TargetAt);

        // When a job has ended, a second save takes the patient's place out of the other copy.
        bool hasJobEnded = _savedTripId > 0 && _savedTripId != trip.Id;
        if (!_file.Save(count))
        {
            return false;
        }

        _hasFile = true;
        if (hasJobEnded && !_file.Save(count))
        {
            return false;
        }

        _savedTripId = trip.Id;
        return true;
    }
}
