using System.Buffers.Binary;
using System.Text;
using EmsNav.Files.Input;

namespace EmsNav.Peripherals.Voices;

/// <summary>Reads and writes WAV files.</summary>
public static class WaveFile
{
    /// <summary>The speaker's samples a second.</summary>
    public const int Rate = 16_000;

    private const int ChunkHeadBytes = 8;
    private const int FormatBytes = 16;
    private const int SubFormatAt = 24;

    private const int Integers = 1;
    private const int Floats = 3;
    private const int ALaw = 6;
    private const int MuLaw = 7;
    private const int Extensible = 0xFFFE;

    private delegate float Decoder(ReadOnlySpan<byte> sample);

    /// <summary>The sound as one channel, from -1 to 1. A length that was left open, as in a pipe, runs to the end.</summary>
    /// <exception cref="InputException">It is no WAV file, or is compressed.</exception>
    public static (float[] Samples, int Rate) Read(string name, ReadOnlySpan<byte> file)
    {
        if (file.Length < 12 || !(file.StartsWith("RIFF"u8) || file.StartsWith("RF64"u8)) || !file[8..].StartsWith("WAVE"u8))
        {
            throw new InputException($"{name} is not a WAV file.");
        }

        ReadOnlySpan<byte> format = [];
        for (file = file[12..]; file.Length >= ChunkHeadBytes;)
        {
            ReadOnlySpan<byte> rest = file[ChunkHeadBytes..];
            int size = (int)Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(file[4..]), rest.Length);
            if (file.StartsWith("data"u8) && format.Length >= FormatBytes)
            {
                return Decode(name, format, size == 0 ? rest : rest[..size]);
            }

            format = file.StartsWith("fmt "u8) ? rest[..size] : format;
            file = rest[Math.Min(size + (size & 1), rest.Length)..];
        }

        throw new InputException($"{name} is a damaged WAV file: it has no sound.");
    }

    /// <summary>Writes the head of a file of the speaker's sound, which so many samples must follow.</summary>
    public static void WriteHead(Stream file, long samples)
    {
        const int HeadBytesAfterSize = 36;
        using var writer = new BinaryWriter(file, Encoding.ASCII, leaveOpen: true);
        uint bytes = (uint)Math.Min(samples * sizeof(short), uint.MaxValue - HeadBytesAfterSize);
        writer.Write("RIFF"u8);
        writer.Write(bytes + HeadBytesAfterSize);
        writer.Write("WAVEfmt "u8);
        writer.Write(FormatBytes);
        writer.Write((short)Integers);
        writer.Write((short)1);
        writer.Write(Rate);
        writer.Write(Rate * sizeof(short));
        writer.Write((short)sizeof(short));
        writer.Write((short)16);
        writer.Write("data"u8);
        writer.Write(bytes);
    }

    private static (float[] Samples, int Rate) Decode(string name, ReadOnlySpan<byte> format, ReadOnlySpan<byte> data)
    {
        int encoding = BinaryPrimitives.ReadUInt16LittleEndian(format);
        if (encoding == Extensible && format.Length >= SubFormatAt + sizeof(ushort))
        {
            encoding = BinaryPrimitives.ReadUInt16LittleEndian(format[SubFormatAt..]);
        }

        int channels = BinaryPrimitives.ReadUInt16LittleEndian(format[2..]);
        int rate = BinaryPrimitives.ReadInt32LittleEndian(format[4..]);
        int sampleBytes = (BinaryPrimitives.ReadUInt16LittleEndian(format[14..]) + 7) / 8;
        Decoder decode = DecoderOf(encoding, sampleBytes)
            ?? throw new InputException($"{name} is a compressed WAV file (format {encoding}). Save it as PCM.");
        if (channels == 0 || rate is < 4000 or > 384_000)
        {
            throw new InputException($"{name} is a damaged WAV file: it gives {channels} channels at {rate} Hz.");
        }

        float[] samples = new float[data.Length / (channels * sampleBytes)];
        for (int i = 0; i < samples.Length * channels; i++)
        {
            float sample = decode(data.Slice(i * sampleBytes, sampleBytes));
            samples[i / channels] += float.IsFinite(sample) ? sample / channels : 0;
        }

        return (samples, rate);
    }

    private static Decoder? DecoderOf(int encoding, int sampleBytes) => (encoding, sampleBytes) switch
    {
        (Integers, 1) => sample => (sample[0] - 128) / 128f,
        (Integers, 2) => sample => BinaryPrimitives.ReadInt16LittleEndian(sample) / 32_768f,
        (Integers, 3 or 4) => sample => (((sbyte)sample[^1] << 16) | (sample[^2] << 8) | sample[^3]) / 8_388_608f,
        (Floats, 4) => BinaryPrimitives.ReadSingleLittleEndian,
        (Floats, 8) => sample => (float)BinaryPrimitives.ReadDoubleLittleEndian(sample),
        (ALaw, 1) => sample => FromALaw(sample[0] ^ 0x55) / 32_768f,
        (MuLaw, 1) => sample => FromMuLaw(~sample[0]) / 32_768f,
        _ => null,
    };

    // The two telephone encodings of G.711: a sign, three bits of exponent and four of mantissa.
    private static int FromALaw(int code)
    {
        int exponent = (code >> 4) & 7, size = ((code & 15) << 4) + 8;
        size = exponent == 0 ? size : (size + 256) << (exponent - 1);
        return (code & 128) != 0 ? size : -size;
    }

    private static int FromMuLaw(int code)
    {
        const int Bias = 132;
        int size = ((((code & 15) << 3) + Bias) << ((code >> 4) & 7)) - Bias;
        return (code & 128) != 0 ? -size : size;
    }
}
