using System;

namespace EmsNav.Core.Graph;

/// <summary>The graph is not one, is of another version, or is truncated or damaged. The message says which.</summary>
public sealed class GraphException(string message) : Exception(message)
{
}
