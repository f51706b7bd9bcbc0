using System.Runtime.InteropServices;
using System.Text;
using EmsNav.Files.Input;
using EmsNav.Files.Output;
using EmsNav.Roads.Matching;

namespace EmsNav.Learning.Tracks;

/// <summary>
/// Groups records that come in any order into journeys, in bounded memory. Those that fit one batch keep the order in which
/// they first appear; more are sorted through temporary files, and come by call sign and incident.
/// </summary>
internal static class JourneySorter
{
    private const int BatchRecords = 250_000;
    private const int BufferBytes = 1 << 14;

    /// <summary>Services use their incident numbers again each day.</summary>
    private const long NewIncidentMs = 6 * 3600_000;

    /// <summary>Where no incident is named, a rest this long ends a journey.</summary>
    private const long NewTripMs = 10 * 60_000;

    public static IEnumerable<Journey> Group(IEnumerable<TrackRecord> records, int batchRecords = BatchRecords)
    {
        OrderedDictionary<JourneyKey, List<TrackFix>> batch = [];
        List<FileStream> runs = [];
        try
        {
            int count = 0;
            foreach ((JourneyKey key, TrackFix fix) in records)
            {
                if (!batch.TryGetValue(key, out List<TrackFix>? fixes))
                {
                    batch[key] = fixes = [];
                }

                fixes.Add(fix);
                if (++count % batchRecords == 0)
                {
                    Spill(batch, runs);
                }
            }

            if (runs.Count > 0)
            {
                Spill(batch, runs);
            }

            foreach (Journey journey in (runs.Count > 0 ? Merge(runs) : batch).SelectMany(group => Split(group.Key, group.Value)))
            {
                yield return journey;
            }
        }
        finally
        {
            runs.ForEach(run => run.Dispose());
        }
    }

    private static void Spill(OrderedDictionary<JourneyKey, List<TrackFix>> batch, List<FileStream> runs)
    {
        try
        {
            CleanupScope.Together(() => runs.Add(OpenRun()));
            WriteRun(batch, runs[^1]);
        }
        catch (Exception error) when (AtomicFile.DiskFault(error) is string cause)
        {
            throw new InputException(
                $"Cannot sort the records in {Path.GetTempPath()}: {cause}. "
                + "Set TMPDIR, or TMP on Windows, to a folder with room.",
                error);
        }

        batch.Clear();
    }

    /// <summary>
    /// A file that only its owner can read, as a record of where patients live should be, and that no crash leaves.
    /// </summary>
    private static FileStream OpenRun()
    {
        string path = Path.GetTempFileName();
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var run = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, options);
        if (options == FileOptions.None)
        {
            File.Delete(path);
        }

        return run;
    }

    private static void WriteRun(OrderedDictionary<JourneyKey, List<TrackFix>> batch, FileStream run)
    {
        using var writer = new BinaryWriter(new BufferedStream(run, BufferBytes), Encoding.Unicode, leaveOpen: true);
        foreach ((JourneyKey key, List<TrackFix> fixes) in batch.OrderBy(group => group.Key))
        {
            writer.Write(fixes.Count);
            Array.ForEach([key.CallSign, key.Incident, key.Vehicle], writer.Write);
            writer.Write(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(fixes)));
        }

        writer.Write(0);
    }

    private static IEnumerable<KeyValuePair<JourneyKey, List<TrackFix>>> Merge(List<FileStream> runs)
    {
        BinaryReader[] readers =
            [.. runs.Select(run => new BinaryReader(new BufferedStream(run, BufferBytes), Encoding.Unicode))];
        var heads = new PriorityQueue<int, (JourneyKey Key, int Run)>();
        void Advance(int run)
        {
            if (readers[run].ReadInt32() is > 0 and int count)
            {
                heads.Enqueue(count,
                    (new JourneyKey(readers[run].ReadString(), readers[run].ReadString(), readers[run].ReadString()), run));
            }
        }

        for (int run = 0; run < runs.Count; run++)
        {
            runs[run].Position = 0;
            Advance(run);
        }

        List<TrackFix> fixes = [];
        while (heads.TryDequeue(out int count, out (JourneyKey Key, int Run) head))
        {
            CollectionsMarshal.SetCount(fixes, fixes.Count + count);
            readers[head.Run].BaseStream.ReadExactly(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(fixes)[^count..]));
            Advance(head.Run);
            if (!heads.TryPeek(out _, out (JourneyKey Key, int) next) || next.Key != head.Key)
            {
                yield return new(head.Key, fixes);
                fixes = [];
            }
        }
    }

    private static IEnumerable<Journey> Split(JourneyKey key, List<TrackFix> unsorted)
    {
        TrackFix[] fixes = [.. unsorted.OrderBy(fix => fix.TimeMs)];
        for (int first = 0, end = 1; end <= fixes.Length; end++)
        {
            if (end == fixes.Length
                || fixes[end].TimeMs - fixes[end - 1].TimeMs > (key.Incident == "" ? NewTripMs : NewIncidentMs))
            {
                yield return new Journey(key, fixes[first..end]);
                first = end;
            }
        }
    }
}
