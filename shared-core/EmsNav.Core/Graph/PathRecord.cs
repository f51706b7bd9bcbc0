namespace EmsNav.Core.Graph;

/// <summary>
/// Reads the stored path of an edge or a crossing: a number (its bytes of packed turns times two, plus one if it is
/// timed apart from its weight), the turns, then the duration if it is. Numbers take seven bits a byte, low bits first.
/// </summary>
internal static class PathRecord
{
    /// <summary>The position of the record that follows some others.</summary>
    public static int Skip(byte[] page, int at, int records)
    {
        for (; records > 0; records--)
        {
            // Nearly every number here is one byte, and a call costs more than the rest of this loop.
            int head = page[at];
            if (head < 128)
            {
                at++;
            }
            else
            {
                head = ReadNumber(page, ref at);
            }

            at += head >> 1;
            for (int more = (head & 1) << 7; more >= 128; at++)
            {
                more = page[at];
            }
        }

        return at;
    }

    /// <summary>Finds a record's turns, and returns its duration: the weight given, unless it is timed apart.</summary>
    public static int Read(byte[] page, int at, int weight, out int turnsAt, out int turnBytes)
    {
        int head = page[at] < 128 ? page[at++] : ReadNumber(page, ref at);
        turnsAt = at;
        turnBytes = head >> 1;
        at += head >> 1;
        if ((head & 1) == 0)
        {
            return weight;
        }

        // Nearly every duration is one byte or two.
        int low = page[at];
        return low < 128 ? low : page[at + 1] < 128 ? (low & 127) | (page[at + 1] << 7) : ReadNumber(page, ref at);
    }

    private static int ReadNumber(byte[] page, ref int at)
    {
        int value = 0;
        for (int shift = 0; ; shift += 7)
        {
            int part = page[at++];
            value |= (part & 127) << shift;
            if (part < 128)
            {
                return value;
            }
        }
    }
}
