namespace EmsNav.Learning.Speeds;

/// <summary>
/// All that a stream of journeys teaches, in bounded memory: a sample of the journeys with direct trips is kept whole, so that
/// any part of it can be held out, and the rest is summed.
/// </summary>
internal sealed record Lessons(SpeedRecords Summed, Lesson[] Sample, Period? Period)
{
    public const int Folds = 5;

    public IEnumerable<DirectTrip> Trips => Sample.SelectMany(lesson => lesson.Trips);

    /// <summary>The sample is the journeys with the lowest lots, so it does not depend on the order in which they come.</summary>
    public static Lessons Gather(IEnumerable<Lesson> lessons, SpeedRecords summed, int sampleSize)
    {
        var sample = new PriorityQueue<Lesson, ulong>();
        Period? period = null;
        foreach (Lesson lesson in lessons)
        {
            period = lesson.Period?.With(period) ?? period;
            if (lesson.Trips.Length > 0 && sample.Count < sampleSize)
            {
                sample.Enqueue(lesson, ~lesson.Lot);
            }
            else
            {
                (lesson.Trips.Length > 0 ? sample.EnqueueDequeue(lesson, ~lesson.Lot) : lesson).AddTo(summed);
            }
        }

        return new Lessons(summed, [.. sample.UnorderedItems.Select(item => item.Element).OrderBy(lesson => lesson.Lot)], period);
    }

    /// <summary>The sums of everything, the sample included.</summary>
    public SpeedRecords Records()
    {
        SpeedRecords records = Summed.Copy();
        Array.ForEach(Sample, lesson => lesson.AddTo(records));
        return records;
    }

    /// <summary>Gives each fold's trips, with the lessons of all other journeys, to some work; and joins the results.</summary>
    public T[] CrossValidate<T>(Func<Lessons, DirectTrip[], IEnumerable<T>> work)
    {
        var results = new T[Math.Min(Folds, Sample.Length)][];
        Parallel.For(0, results.Length, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, fold =>
            results[fold] = [.. work(
                this with { Sample = [.. Sample.Where((_, i) => i % Folds != fold)] },
                [.. Sample.Where((_, i) => i % Folds == fold).SelectMany(lesson => lesson.Trips)])]);
        return [.. results.SelectMany(result => result)];
    }
}
