using System.Text.Json;

namespace EmsNav.Compiler.Files;

/// <summary>Reads JSON as people write it: in any usual encoding, with comments and trailing commas.</summary>
internal static class JsonFile
{
    private static readonly JsonDocumentOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    public static JsonDocument Read(string path)
    {
        try
        {
            return JsonDocument.Parse(InputFile.ReadText(path), Lenient);
        }
        catch (JsonException error)
        {
            string cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException($"{path}, line {error.LineNumber + 1}: this is not valid JSON. {cause}", error);
        }
    }
}
