using System;

// Each class is named after a trap, and each method whose name starts with Bad must be reported under it.
namespace EmsNav.DeviceTraps;

[Flags]
public enum Lamps
{
    None = 0,
    Blue = 1,
    Head = 2,
}

public struct Point(int x)
{
    public int X = x;

    public void Move() => X++;
}

public static class Generics
{
    public static T BadMethod<T>(T value) => value;

    public static int BadCall() => BadMethod(1);

    public static object BadClass() => new Box<int>();

    public static int BadFunc()
    {
        Func<int, int> twice = x => 2 * x;
        return twice(2);
    }

    public sealed class Box<T>;
}

public static class MultiDimensionalArray
{
    public static object BadNew() => new int[2, 2];

    public static int BadParameter(int[,] table) => table.Length;
}

public static class DefaultInterfaceMethod
{
    public interface ISiren
    {
        int BadTone() => 1;
    }
}

public static class CheckedArithmetic
{
    public static int BadAdd(int a, int b) => checked(a + b);

    public static byte BadCast(int a) => checked((byte)a);
}

public static class UnsignedArray
{
    public static int BadElement(uint[] words) => (int)words[0];

    public static object BadNew() => new ulong[2];
}

public static class UnsignedUsedAsSigned
{
    public static int BadShift(uint word) => (int)word >> 4;

    public static long BadWidening(uint word) => (int)word;

    public static double BadDouble(uint word) => (int)word;

    public static long BadByteToLong(byte[] page) => (page[0] - 1000L) % 7;

    public static long BadConstant(long value) => (3_000_000_000L * value) >> 3;

    public static void BadOut(uint word, out int result) => result = (int)word;

    public static long BadArgument(long value) => (value - 1000) >> 1;

    public static long PassesAByte(byte value) => BadArgument(value);

    public static int BadResult(uint word) => Signed(word) >> 4;

    private static int Signed(uint word) => (int)word;
}

public static class StaticOrder
{
    public static readonly int Twice = LookAlikes.Table[0] * 2;
}

public static class StaticOrderThroughCall
{
    public static readonly int First = LookAlikes.FirstOfTable();
}

public static class EnumText
{
    public static string BadToString(Lamps lamps) => lamps.ToString();

    public static string BadInterpolation(Lamps lamps) => $"{lamps} on";

    public static string BadConcatenation(Lamps lamps) => "on: " + lamps;
}

public static class HasFlag
{
    public static bool BadBoth(Lamps lamps) => lamps.HasFlag(Lamps.Blue | Lamps.Head);
}

public static class CaseChange
{
    public static string BadUpper(string name) => name.ToUpper();

    public static string BadLower(string name) => name.ToLower();
}

public static class FloatText
{
    public static double BadParse(string text) => double.Parse(text);

    public static string BadToString(double value) => value.ToString();

    public static string BadInterpolation(float value) => $"{value} m";
}

public static class FloatDivision
{
    public static double BadRatio(int a, int b) => (double)a / b;
}

public static class CustomNumberFormat
{
    public static string BadToString(int minutes) => minutes.ToString("00");

    public static string BadInterpolation(int minutes) => $"{minutes:00}";
}

public static class StringLiteral
{
    public static string BadNul() => "a\0b";

    public static string BadSurrogates() => "\U0001F691";
}

public static class UnsetStringElement
{
    public static bool BadEquals(string[] names) => names[0] == null;

    public static bool BadDiffers(string[] names) => names[0] != null;

    public static int BadIndexOf(string[] names) => Array.IndexOf(names, "a");
}

public static class StructAlias
{
    public static int BadCopy(Point[] points)
    {
        Point a, b;
        a = b = points[0];
        a.Move();
        b.Move();
        return a.X + b.X;
    }

    public static int BadReference(Point other, int moves)
    {
        var point = new Point(1);
        ref Point same = ref point;
        point = other;
        while (moves-- > 0)
        {
            same.Move();
        }

        return point.X;
    }
}

public static class HiddenVirtual
{
    public sealed class Hider : LookAlikes.Vehicle
    {
        public new int BadWhenHidden() => 2;
    }
}

public static class LibraryExceptionType
{
    public static int BadCatch(string text)
    {
        try
        {
            return Convert.FromBase64String(text).Length;
        }
        catch (FormatException)
        {
            return 0;
        }
    }
}
