namespace EmsNav.Unit.Hardware;

/// <summary>
/// Checksums, signatures and randomness. Only native code is fast enough, and Unit cannot reference its packages.
/// </summary>
public interface IDigests
{
    /// <summary>The zlib CRC-32 of 1 to 4,096 bytes at the start of the buffer.</summary>
    int Crc32(byte[] buffer, int count);

    /// <summary>The 32-byte HMAC-SHA256 of the buffer's first bytes.</summary>
    byte[] Hmac(byte[] key, byte[] buffer, int count);

    /// <summary>Fills the buffer with bytes that differ from boot to boot. They need not be secret.</summary>
    void FillRandom(byte[] buffer);
}
