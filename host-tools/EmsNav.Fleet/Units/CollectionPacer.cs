namespace EmsNav.Fleet.Units;

/// <summary>
/// Keeps the pauses of garbage collection short. Each held request keeps some 7 kB alive, and left to itself the runtime moves
/// 10 MB of them at a time, with every thread stopped. Only for one thread.
/// </summary>
internal sealed class CollectionPacer
{
    private const int RequestsPerCollection = 100;
    private const int Generation = 1;

    private int _collections;
    private int _requestsSince;

    public void NoteHeldRequest()
    {
        if (GC.CollectionCount(Generation) != _collections)
        {
            (_collections, _requestsSince) = (GC.CollectionCount(Generation), 0);
        }
        else if (++_requestsSince % RequestsPerCollection == 0)
        {
            // A blocking one would wait for any background collection to end.
            GC.Collect(Generation, GCCollectionMode.Forced, blocking: false);
        }
    }
}
