using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using System.Text.Json;
using EmsNav.Files.Input;
using EmsNav.Metering.Assemblies;

namespace EmsNav.Metering.Steps;

/// <summary>
/// A second copy of the program in which the device assemblies are their instrumented device builds. Ordinary desktop code runs
/// in it unchanged, and measures what it calls with <see cref="Meter"/>.
/// </summary>
public sealed class MeteredContext : AssemblyLoadContext
{
    private static readonly Lazy<MeteredContext> Shared = new(() => new MeteredContext(DeviceAssembly.Core, DeviceAssembly.Unit));
    private static readonly JsonSerializerOptions Crossing = new() { IncludeFields = true };

    private readonly Lock _oneAtATime = new();
    private readonly Dictionary<string, byte[]> _images;

    internal MeteredContext(params DeviceAssembly[] assemblies)
        : base("metered")
    {
        (_images, string[] methodNames) = Instrumenter.Rewrite(assemblies);
        Assembly[] loaded = [.. assemblies.Select(assembly => LoadFromAssemblyName(new AssemblyName(assembly.Name)))];
        Twin(((Delegate)Meter.Start).Method).Invoke(null, [methodNames, loaded]);
    }

    /// <summary>The context that meters Core and Unit.</summary>
    public static MeteredContext Firmware => Shared.Value;

    /// <summary>
    /// Runs a static method or static lambda in this context. Its types are other types there, so the input and the result cross
    /// as JSON: use strings, numbers, arrays, tuples, records and <see cref="DeviceCost"/>.
    /// </summary>
    public TResult Run<TInput, TResult>(TInput input, Func<TInput, TResult> scenario)
    {
        if (scenario.Target?.GetType().GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic).Length > 0)
        {
            throw new ArgumentException("A scenario cannot capture variables: pass them as its input.", nameof(scenario));
        }

        MethodInfo twin = Twin(scenario.Method);
        object? target = twin.IsStatic ? null : RuntimeHelpers.GetUninitializedObject(twin.DeclaringType!);
        object? argument = Cross(input, typeof(TInput), twin.GetParameters()[0].ParameterType);
        lock (_oneAtATime)
        {
            try
            {
                Twin(((Delegate)BoardSpeeds.Adopt).Method).Invoke(null, [JsonSerializer.Serialize(BoardSpeeds.Current)]);
                object? result = twin.Invoke(target, BindingFlags.DoNotWrapExceptions, null, [argument], null);
                return (TResult)Cross(result, twin.ReturnType, typeof(TResult))!;
            }
            catch (Exception error) when (error.GetType().FullName == typeof(InputException).FullName)
            {
                throw new InputException(error.Message, error);
            }
        }
    }

    protected override Assembly? Load(AssemblyName assemblyName)
    {
        if (_images.TryGetValue(assemblyName.Name!, out byte[]? image))
        {
            return LoadFromStream(new MemoryStream(image));
        }

        if (!assemblyName.Name!.StartsWith("EmsNav", StringComparison.OrdinalIgnoreCase))
        {
            return null;
        }

        string path = Default.LoadFromAssemblyName(assemblyName).Location;
        return path.Length > 0
            ? LoadFromAssemblyPath(path)
            : throw new InputException("Counting steps needs emsnav's assemblies as files, and this copy is a single file.");
    }

    private static object? Cross(object? value, Type from, Type to) =>
        JsonSerializer.Deserialize(JsonSerializer.SerializeToUtf8Bytes(value, from, Crossing), to, Crossing);

    private MethodInfo Twin(MethodInfo method) =>
        (MethodInfo)LoadFromAssemblyName(method.Module.Assembly.GetName()).ManifestModule.ResolveMethod(method.MetadataToken)!;
}
