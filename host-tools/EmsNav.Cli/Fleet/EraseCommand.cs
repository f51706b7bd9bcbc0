using System.CommandLine;
using System.Globalization;
using EmsNav.Files.Input;
using EmsNav.Fleet.Retention;
using EmsNav.Fleet.Store;

namespace EmsNav.Cli.Fleet;

/// <summary><c>emsnav erase</c>: erases patients' details and old positions, now or after a period.</summary>
internal sealed class EraseCommand : FleetCommand
{
    private const string Never = "never";
    private const int MaxDays = 36_500;

    private readonly Option<long[]> _incidents = new("--incident")
    {
        Description = "Erase the address and notes of this closed incident now.",
        HelpName = "ID",
    };

    private readonly Option<DateTimeOffset?> _before =
        CommonOptions.Time("--before", "Erase those of the incidents closed before this time, and the messages sent before it.");

    private readonly Option<DateTimeOffset?> _positionsBefore =
        CommonOptions.Time("--positions-before", "Delete the positions from before this time.");

    private readonly Option<string> _afterDays =
        Period("--after-days", "From now on, erase each incident this long after it is closed. A new data folder has 90.");

    private readonly Option<string> _positionsAfterDays =
        Period("--positions-after-days", "From now on, delete positions at this age. A new data folder keeps them.");

    public EraseCommand()
        : base("erase", "Erase incidents' addresses and notes, or old positions. With only --data, show the periods.\n"
            + "Example: emsnav erase --data fleet --after-days 30")
    {
        Array.ForEach<Option>([_incidents, _before, _positionsBefore, _afterDays, _positionsAfterDays], Options.Add);
    }

    protected override void Run(ParseResult parsed, Terminal terminal)
    {
        var database = FleetDatabase.Open(parsed.GetRequiredValue(Data));
        var eraser = new Eraser(database, "command line", NowMs);
        long[] ids = parsed.GetValue(_incidents) ?? [];
        DateTimeOffset? before = parsed.GetValue(_before), positionsBefore = parsed.GetValue(_positionsBefore);
        string? afterDays = parsed.GetValue(_afterDays), positionsAfterDays = parsed.GetValue(_positionsAfterDays);
        bool setsPeriod = (afterDays ?? positionsAfterDays) is not null;

        int incidents = eraser.EraseIncidents(ids), messages = 0, positions = 0;
        Periods periods = database.Write(Periods.Read);
        if (setsPeriod)
        {
            periods = new Periods(
                afterDays is null ? periods.EraseAfterDays : DaysOf(afterDays),
                positionsAfterDays is null ? periods.PruneAfterDays : DaysOf(positionsAfterDays));
            database.Write(periods.Write);
            (int dueIncidents, messages, positions) = eraser.ApplyPeriods();
            incidents += dueIncidents;
        }

        incidents += before is null ? 0 : eraser.EraseClosedBefore(before.Value.ToUnixTimeMilliseconds());
        messages += before is null ? 0 : eraser.EraseMessagesBefore(before.Value.ToUnixTimeMilliseconds());
        positions += positionsBefore is null ? 0 : eraser.PruneBefore(positionsBefore.Value.ToUnixTimeMilliseconds());
        bool isAsked = setsPeriod || ids.Length > 0 || (before ?? positionsBefore) is not null;
        if (isAsked && !database.TryScrub())
        {
            throw new InputException(Eraser.NotScrubbed);
        }

        terminal.Write(
            new { Incidents = incidents, Positions = positions, periods.EraseAfterDays, periods.PruneAfterDays, messages },
            (isAsked ? $"Erased {incidents:N0} incidents and {positions:N0} positions. Backups still hold them.\n" : "")
            + (messages > 0 ? $"Erased {messages:N0} messages that belonged to none of those incidents.\n" : "")
            + (periods.EraseAfterDays is int days
                ? $"Addresses and notes are erased {days} days after an incident is closed. "
                : "Addresses and notes are kept until you erase them. ")
            + (periods.PruneAfterDays is int age ? $"Positions are kept for {age} days." : "Positions are kept for ever."));
    }

    private static Option<string> Period(string name, string description)
    {
        var option = new Option<string>(name) { Description = description, HelpName = $"DAYS|{Never}" };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [{ Value: not Never and string text }] && DaysOf(text) is not (>= 1 and <= MaxDays))
            {
                result.AddError($"{name} takes a number of days from 1 to {MaxDays}, or '{Never}'.");
            }
        });
        return option;
    }

    private static int? DaysOf(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out int days) ? days : null;
}
