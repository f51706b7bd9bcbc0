using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace EmsNav.Compiler.Hierarchy;

/// <summary>Lists of label entries that only grow, held outside the collected heap.</summary>
/// <remarks>
/// They are most of the compiler's memory, and all grow together. As arrays, each would be copied through every generation, and
/// those that had been outgrown would lie dead for longer than the live ones are needed.
/// </remarks>
internal sealed unsafe class LabelLists(int listCount) : IDisposable
{
    private const int EntriesInCacheLine = 8;

    private readonly Run[] _runs = new Run[listCount];

    /// <summary>Valid until the list is next added to.</summary>
    public ReadOnlySpan<LabelEntry> this[int list] => new(_runs[list].Entries, _runs[list].Count);

    public void Add(int list, LabelEntry entry)
    {
        ref Run run = ref _runs[list];
        if (run.Count == run.Capacity)
        {
            int capacity = 32 + (run.Count * 5 / 4);
            run.Entries = (LabelEntry*)NativeMemory.Realloc(run.Entries, (nuint)(capacity * sizeof(LabelEntry)));
            run.Capacity = capacity;
        }

        run.Entries[run.Count++] = entry;
    }

    /// <summary>Starts to fetch the end of a list into the processor's cache. It is a hint, so no address faults.</summary>
    public void Foresee(int list)
    {
        if (Sse.IsSupported)
        {
            LabelEntry* last = _runs[list].Entries + _runs[list].Count - 1;
            Sse.Prefetch0(last);
            Sse.Prefetch0(last - EntriesInCacheLine);
        }
    }

    public void Dispose()
    {
        foreach (ref Run run in _runs.AsSpan())
        {
            NativeMemory.Free(run.Entries);
            run = default;
        }
    }

    private struct Run
    {
        public LabelEntry* Entries;
        public int Count;
        public int Capacity;
    }
}
