namespace EmsNav.Tests.Device;

/// <summary>
/// C# that compiles for nanoFramework and then goes wrong on nanoCLR. docs/device.md says how, and what to write instead.
/// </summary>
public enum Trap
{
    Generics,
    MultiDimensionalArray,
    DefaultInterfaceMethod,
    CheckedArithmetic,
    UnsignedArray,
    UnsignedUsedAsSigned,
    StaticOrder,
    EnumText,
    HasFlag,
    CaseChange,
    FloatText,
    FloatDivision,
    CustomNumberFormat,
    StringLiteral,
    UnsetStringElement,
    StructAlias,
    HiddenVirtual,
    LibraryExceptionType,
    ForeignReference,
    TooLarge,
}

/// <summary>A trap, and the type and member that fall into it.</summary>
internal sealed record Finding(Trap Trap, string Type, string Member);
