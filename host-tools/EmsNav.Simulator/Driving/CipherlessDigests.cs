using EmsNav.Peripherals.Uplink;
using EmsNav.Unit.Hardware;

namespace EmsNav.Simulator.Driving;

/// <summary>The digests of a board with no cipher of its own, on which the unit has to encrypt in managed code.</summary>
internal sealed class CipherlessDigests : IDigests
{
    private readonly DesktopDigests _digests = new();

    public int Crc32(byte[] buffer, int count) => _digests.Crc32(buffer, count);

    public byte[] Hmac(byte[] key, byte[] buffer, int count) => _digests.Hmac(key, buffer, count);

    public void FillRandom(byte[] buffer) => _digests.FillRandom(buffer);
}
