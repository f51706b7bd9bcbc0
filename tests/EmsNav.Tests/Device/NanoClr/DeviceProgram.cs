using EmsNav.Metering.Assemblies;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EmsNav.Tests.Device.NanoClr;

/// <summary>Links data into a program for nanoCLR, which on a desktop has no files and takes no arguments.</summary>
internal static class DeviceProgram
{
    /// <summary>The most data that one call can carry, since no array on nanoCLR exceeds 65,535 heap blocks.</summary>
    public const int MaxDataBytes = 20 * BytesPerAssembly;

    // An assembly's tables are addressed by 16 bits.
    private const int BytesPerAssembly = 60_000;

    /// <summary>
    /// The assemblies, in loading order, of a program that calls a static method of <paramref name="code"/> with the data.
    /// </summary>
    /// <param name="code">The device assemblies, each after those that it uses.</param>
    /// <param name="entry">The .NET build of the method to call.</param>
    /// <param name="data">Its argument.</param>
    public static DeviceAssembly[] Link(DeviceAssembly[] code, Action<byte[]> entry, byte[] data) => Link(code, [(entry, data)]);

    /// <summary>The same for a program that makes several such calls in turn.</summary>
    public static DeviceAssembly[] Link(DeviceAssembly[] code, (Action<byte[]> Entry, byte[] Data)[] calls)
    {
        DeviceAssembly[] parts =
            [.. calls.SelectMany(call => call.Data.Chunk(BytesPerAssembly)).Select((bytes, i) => Part($"Data{i}", bytes))];
        using var writer = new AssemblyWriter("Program", [.. code, .. parts]);
        ILProcessor il = writer.AddMethod("Main", writer.Module.TypeSystem.Void);
        writer.Module.EntryPoint = il.Body.Method;
        il.Body.Variables.Add(new VariableDefinition(new ArrayType(writer.Module.TypeSystem.Byte)));
        int part = 0;
        foreach ((Action<byte[]> entry, byte[] data) in calls)
        {
            ArgumentOutOfRangeException.ThrowIfGreaterThan(data.Length, MaxDataBytes);
            il.Emit(OpCodes.Ldc_I4, data.Length);
            il.Emit(OpCodes.Newarr, writer.Module.TypeSystem.Byte);
            il.Emit(OpCodes.Stloc_0);
            for (int at = 0; at < data.Length; at += BytesPerAssembly)
            {
                il.Emit(OpCodes.Call, writer.Import(parts[part++].Name, "Bytes", 0));
                il.Emit(OpCodes.Ldc_I4_0);
                il.Emit(OpCodes.Ldloc_0);
                il.Emit(OpCodes.Ldc_I4, at);
                il.Emit(OpCodes.Ldc_I4, Math.Min(BytesPerAssembly, data.Length - at));
                il.Emit(OpCodes.Call, writer.Import("System.Array", "Copy", 5));
            }

            il.Emit(OpCodes.Ldloc_0);
            il.Emit(OpCodes.Call, writer.Import(entry.Method.DeclaringType!.FullName!, entry.Method.Name, 1));
        }

        il.Emit(OpCodes.Ret);
        return [.. code, .. parts, writer.Finish()];
    }

    // What the C# compiler makes of an array initialiser.
    private static DeviceAssembly Part(string name, byte[] bytes)
    {
        using var writer = new AssemblyWriter(name);
        ModuleDefinition module = writer.Module;
        ILProcessor il = writer.AddMethod("Bytes", new ArrayType(module.TypeSystem.Byte));
        il.Emit(OpCodes.Ldc_I4, bytes.Length);
        il.Emit(OpCodes.Newarr, module.TypeSystem.Byte);
        il.Emit(OpCodes.Dup);
        il.Emit(OpCodes.Ldtoken, writer.AddData("Content", bytes));
        il.Emit(OpCodes.Call, writer.Import("System.Runtime.CompilerServices.RuntimeHelpers", "InitializeArray", 2));
        il.Emit(OpCodes.Ret);
        return writer.Finish();
    }
}
