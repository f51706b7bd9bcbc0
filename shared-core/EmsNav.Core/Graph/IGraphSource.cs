namespace EmsNav.Core.Graph;

/// <summary>Where a compiled graph's bytes come from: a file on the unit's card, or memory.</summary>
public interface IGraphSource
{
    /// <summary>The size in bytes. Asked once, when the graph opens.</summary>
    long Length { get; }

    /// <summary>
    /// Fills the start of the buffer with exactly that many bytes, or throws. Both numbers are multiples of 512.
    /// </summary>
    void Read(long offset, byte[] buffer, int count);

    /// <summary>The zlib CRC-32 of up to 65,024 bytes. The source supplies it because only native code is fast enough.</summary>
    int Crc32(byte[] buffer, int offset, int count);
}
