using System;
using System.Collections;
using EmsNav.Bench;
using EmsNav.Core.Graph;

namespace EmsNav.Conformance.Heap;

/// <summary>Plays back a recording that is too long for one of nanoCLR's arrays.</summary>
/// <param name="calls">On the first of the parts, which holds all the calls.</param>
/// <param name="parts">The arrays of bytes that make up the whole.</param>
internal sealed class SplitCard(RecordedCard calls, ArrayList parts) : IGraphSource
{
    public long Length => calls.Length;

    public void Read(long offset, byte[] buffer, int count)
    {
        int at = calls.Locate(offset, count);
        for (int i = 0, done = 0; done < count; i++)
        {
            byte[] part = (byte[])parts[i]!;
            int length = part.Length - at < count - done ? part.Length - at : count - done;
            if (length > 0)
            {
                Array.Copy(part, at, buffer, done, length);
                done += length;
            }

            at = length > 0 ? 0 : at - part.Length;
        }
    }

    public int Crc32(byte[] buffer, int offset, int count) => calls.Crc32(buffer, offset, count);
}
