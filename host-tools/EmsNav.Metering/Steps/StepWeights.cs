using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EmsNav.Metering.Steps;

/// <summary>What IL costs on the unit's interpreter. A step is about 28 x86 instructions of nanoCLR.</summary>
public static class StepWeights
{
    public const int StepsPerSecond = 500_000;

    // No board has been timed, and the few public timings leave this range.
    public const int FewestStepsPerSecond = 300_000;
    public const int MostStepsPerSecond = 2_000_000;

    internal const int X86InstructionsPerStep = 28;

    internal const int Plain = 1;
    internal const int Element = 4;
    internal const int Field = 5;
    internal const int Call = 14;
    public const int IndirectCall = 23;
    internal const int Allocation = 20;
    public const int BulkBytesPerStep = 32;

    /// <summary>The steps of one instruction, apart from its allocation and bulk work.</summary>
    internal static int StepsOf(Instruction instruction) => instruction.OpCode.Code switch
    {
        >= Code.Ldelema and <= Code.Stelem_Any => Element,
        Code.Ldfld or Code.Ldflda or Code.Stfld or Code.Ldsfld or Code.Ldsflda or Code.Stsfld => Field,
        Code.Call or Code.Callvirt or Code.Newobj => StepsOfCall(instruction),
        Code.Box or Code.Newarr or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn => 0,
        _ => Plain,
    };

    /// <summary>
    /// Whether the instruction takes a block from nanoCLR's heap. Besides what allocates on .NET, that is each load of a string
    /// literal and each copy of a struct.
    /// </summary>
    internal static bool Allocates(Instruction instruction, MethodDefinition method) => instruction.OpCode.Code switch
    {
        Code.Box or Code.Newarr or Code.Ldstr or Code.Ldftn or Code.Ldvirtftn => true,
        Code.Newobj => !Callee(instruction).IsRuntime,
        Code.Ldloc => IsStruct(((VariableDefinition)instruction.Operand).VariableType),
        Code.Ldarg => instruction.Operand != method.Body.ThisParameter
            && IsStruct(((ParameterDefinition)instruction.Operand).ParameterType),
        Code.Ldfld or Code.Ldsfld => IsStruct(((FieldReference)instruction.Operand).FieldType),
        Code.Ldobj or Code.Ldelem_Any or Code.Unbox_Any => IsStruct((TypeReference)instruction.Operand),
        Code.Call or Code.Callvirt => Callee(instruction) is var callee && IsLibrary(callee) && ReturnsBlock(callee),
        _ => false,
    };

    /// <summary>The allocations of entering a method: nanoCLR keeps each struct local on the heap.</summary>
    internal static int AllocationsOnEntry(MethodDefinition method) =>
        method.Body.Variables.Count(local => IsStruct(local.VariableType));

    /// <summary>Whether the method is CoreLibrary's, whose own IL is not counted as it runs.</summary>
    internal static bool IsLibrary(MethodDefinition method) => method.Module.Assembly.Name.Name == "mscorlib";

    /// <summary>Whether a library method makes the string or array that it returns.</summary>
    internal static bool ReturnsBlock(MethodDefinition method) =>
        !method.IsGetter && (method.ReturnType.IsArray || method.ReturnType.MetadataType == MetadataType.String);

    internal static MethodDefinition Callee(Instruction call) => ((MethodReference)call.Operand).Resolve()
        ?? throw new InvalidOperationException($"{call.Operand} is in none of the device assemblies.");

    private static int StepsOfCall(Instruction call)
    {
        MethodDefinition callee = Callee(call);
        if (callee.IsRuntime && callee.IsConstructor)
        {
            return Plain;
        }

        bool indirect = !callee.HasBody || (callee.IsVirtual && call.OpCode.Code == Code.Callvirt);
        return (indirect ? IndirectCall : Call) + (IsLibrary(callee) && callee.HasBody ? LibraryCost.Of(callee) : 0);
    }

    private static bool IsStruct(TypeReference type) =>
        type.MetadataType == MetadataType.ValueType && type.Namespace != "System" && !type.Resolve().IsEnum;
}
