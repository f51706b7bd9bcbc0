using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Metadata;

namespace EmsNav.Fleet.Hosting;

/// <summary>Words a request's bad JSON. For a value of the wrong kind, the serializer names only the whole body's type.</summary>
internal static class BodyFault
{
    private const string Unconverted = "The JSON value could not be converted";

    public static string Describe(JsonException error, HttpContext context)
    {
        Type? field = context.GetEndpoint()?.Metadata.GetMetadata<IAcceptsMetadata>()?.RequestType?.GetProperties()
            .FirstOrDefault(each => $"$.{each.Name}".Equals(error.Path, StringComparison.OrdinalIgnoreCase))?.PropertyType;
        string? expected = field is not null && error.Message.StartsWith(Unconverted, StringComparison.Ordinal)
            ? Expected(Nullable.GetUnderlyingType(field) ?? field)
            : null;
        return $"The body is wrong at {error.Path}: {(expected is null ? error.Message : $"it must be {expected}.")}";
    }

    private static string? Expected(Type type) => Type.GetTypeCode(type) switch
    {
        _ when type.IsEnum => $"one of {string.Join(", ", Enum.GetNames(type).Select(JsonNamingPolicy.CamelCase.ConvertName))}",
        _ when type.IsArray => "an array",
        TypeCode.String => "text, in quotes",
        TypeCode.Boolean => "true or false",
        TypeCode.DateTime => "a time such as 2026-03-02T08:06:12Z",
        TypeCode.Double => "a number",
        TypeCode.Int32 or TypeCode.Int64 => "a whole number",
        _ => null,
    };
}
