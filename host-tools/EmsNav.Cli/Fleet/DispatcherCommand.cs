using System.CommandLine;
using EmsNav.Files.Input;
using EmsNav.Fleet.Security;
using EmsNav.Fleet.Store;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav dispatcher</c>: who may sign in to the console.</summary>
internal sealed class DispatcherCommand : FleetCommand
{
    private readonly Argument<string?> _name =
        new("name") { Description = "With none, list the dispatchers.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _remove = new("--remove") { Description = "Remove the dispatcher, who is signed out at once." };
    private readonly Option<bool?> _readOnly = new("--read-only")
    {
        Description = "They may look but change nothing. A new password keeps the role, unless this is given as true or false.",
    };

    public DispatcherCommand()
        : base("dispatcher",
            "Add a dispatcher or reset a password, and print the new password.\nExample: emsnav dispatcher desk1 --data fleet")
    {
        Arguments.Add(_name);
        Options.Add(_remove);
        Options.Add(_readOnly);
        Validators.Add(result =>
        {
            if (result.GetResult(_remove) is { Implicit: false } && result.GetResult(_name) is not { Tokens: [_] })
            {
                result.AddError("--remove needs a name.");
            }

            if (result.GetResult(_readOnly) is { Implicit: false } && result.GetResult(_name) is not { Tokens: [_] })
            {
                result.AddError("--read-only needs a name.");
            }
        });
    }

    protected override void Run(ParseResult parsed, Terminal terminal)
    {
        string folder = parsed.GetRequiredValue(Data);
        if (parsed.GetValue(_name) is not string name)
        {
            foreach ((string each, bool isReadOnly) in FleetDatabase.Open(folder)
                .Write(db => Array.ConvertAll(db.Dispatchers(), each => (each, db.IsReadOnlyDispatcher(each)))))
            {
                terminal.Write(new { Name = each, ReadOnly = isReadOnly }, isReadOnly ? $"{each} (read-only)" : each);
            }
        }
        else if (parsed.GetValue(_remove))
        {
            terminal.Write(new { Name = name, Removed = true }, FleetDatabase.Open(folder).Write(db => db.RemoveDispatcher(name))
                ? $"Removed {name}."
                : throw new InputException($"There is no dispatcher '{name}'."));
        }
        else
        {
            string password = Accounts.NewPassword(), hash = Accounts.HashPassword(password);
            bool isNew = FleetDatabase.OpenOrCreate(folder).Write(db => db.SetDispatcher(name, hash, parsed.GetValue(_readOnly)));
            terminal.Write(
                new { Name = name, Password = password },
                $"{(isNew ? "Added" : "Signed out")} {name}. The password, which can be changed in the console, is {password}");
        }
    }
}
