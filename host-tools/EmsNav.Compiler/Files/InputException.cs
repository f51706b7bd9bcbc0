namespace EmsNav.Compiler.Files;

/// <summary>A fault in what the user gave. The message names the cause and is shown as it is.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause);
