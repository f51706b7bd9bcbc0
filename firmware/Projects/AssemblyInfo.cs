using System.Reflection;
using System.Runtime.CompilerServices;

[assembly: AssemblyVersion("1.0.0.0")]
[assembly: InternalsVisibleTo("EmsNav.Unit")]
[assembly: InternalsVisibleTo("EmsNav.Board")]
[assembly: InternalsVisibleTo("NFUnitTest")]
