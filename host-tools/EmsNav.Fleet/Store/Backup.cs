using EmsNav.Compiler.Files;
using Microsoft.Data.Sqlite;

namespace EmsNav.Fleet.Store;

/// <summary>Copies a data folder. A plain copy of a running server's files could miss commits, or catch one half made.</summary>
internal static class Backup
{
    /// <summary>The copy is itself a data folder, ready to serve.</summary>
    public static void Write(FleetDatabase database, string folder)
    {
        if (Directory.Exists(folder) && Directory.EnumerateFileSystemEntries(folder).Any())
        {
            throw new InputException($"{folder} is not empty. A backup never overwrites.");
        }

        var copy = FleetDatabase.OpenOrCreate(folder);
        using (SqliteConnection source = database.Connect(), target = copy.Connect())
        {
            source.BackupDatabase(target);
        }

        // A graph is shelved before it is published, so all that the copied database names are here by now.
        string[] files = Directory.Exists(database.GraphFolder) ? Directory.GetFiles(database.GraphFolder) : [];
        foreach (string path in files.Where(path => Path.GetExtension(path) != ".partial"))
        {
            using FileStream file = InputFile.Open(path);
            AtomicFile.Write(Path.Combine(copy.GraphFolder, Path.GetFileName(path)), file.CopyTo);
        }
    }
}
