using System;

namespace EmsNav.DeviceTraps;

/// <summary>Code that resembles a trap and is right on nanoCLR. No rule may report it.</summary>
public static class LookAlikes
{
    public static readonly int[] Table = [1, 2, 3, 4];
    public static readonly int FromOwnStatic = Table[1] + (int)Lamps.Head;
    public static readonly Step Twice = x => 2 * x;

    public delegate int Step(int value);

    public interface ISiren
    {
        int Tone();
    }

    public static int FirstOfTable() => Table[0];

    public static int Jagged(int[][] table) => table[1][1];

    public static int Wrapping(int a, int b) => unchecked(a + b);

    public static int NarrowElements(ushort[] shorts, byte[] bytes) => (shorts[0] - bytes[0]) >> 1;

    public static bool InRange(int index, int length) => (uint)index < (uint)length;

    public static int UnsignedShift(int word) => (int)((uint)word >> 4) % 7;

    public static long ByteThroughInt(byte[] page) => ((long)(int)page[0] - 1000) % 7;

    public static long LongOnTheLeft(long value, byte factor) => (value * factor) >> 2;

    public static void OutUnsigned(uint word, out uint result) => result = word + 1;

    public static string EnumNumber(Lamps lamps) => $"{(int)lamps} on";

    public static bool BothLamps(Lamps lamps) => (lamps & (Lamps.Blue | Lamps.Head)) == (Lamps.Blue | Lamps.Head);

    public static int Half(double value) => (int)(value / 2);

    public static string StandardFormats(int minutes) => minutes.ToString("D2") + $"{minutes:X2} é€";

    public static string ElementOrDefault(string[] names) => names[0] == "a" ? "b" : names[1] ?? "";

    public static int StructElement(Point[] points)
    {
        ref Point point = ref points[0];
        point.Move();
        points[1] = point;
        return points[1].X;
    }

    public static int Switch(string word) => word switch
    {
        "a" => 1,
        "north" => 2,
        "south" => 3,
        "east" => 4,
        "west" => 5,
        "up" => 6,
        "down" => 7,
        "left" => 8,
        _ => 0,
    };

    public static int CatchAll(string text)
    {
        try
        {
            return int.Parse(text);
        }
        catch (Exception error) when (error.Message != null)
        {
            return 0;
        }
    }

    public class Vehicle
    {
        public virtual int BadWhenHidden() => 1;
    }

    public sealed class Ambulance : Vehicle, ISiren
    {
        public override int BadWhenHidden() => 2;

        public int Tone() => 3;
    }
}
