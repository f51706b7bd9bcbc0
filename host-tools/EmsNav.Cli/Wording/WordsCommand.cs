using System.CommandLine;
using System.Text;
using EmsNav.Files.Output;
using EmsNav.Peripherals.Languages;

namespace EmsNav.Cli.Wording;

/// <summary><c>emsnav words</c>: the unit's words, as a file to translate or a list to record.</summary>
internal sealed class WordsCommand : Command
{
    private readonly Option<string> _language = WordingOptions.LanguageOption("A file is checked, and completed. Default: en.");
    private readonly Option<bool> _clips = new("--clips") { Description = "List the recordings that a voice needs instead." };
    private readonly Option<string> _output = new("--output", "-o")
    {
        Description = "Write this file. Default: standard output.",
        HelpName = "FILE",
    };

    public WordsCommand()
        : base("words", "Write out all that the unit shows and says, to translate or to record.\n"
            + "Example: emsnav words -o welsh.txt")
    {
        Array.ForEach<Option>([_language, _clips, _output], Options.Add);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        var terminal = new Terminal(parsed);
        string? source = parsed.GetValue(_language), output = parsed.GetValue(_output);
        Overwriting.Refuse(output, source);
        Language language = WordingOptions.OpenLanguage(terminal, source);
        bool listsClips = parsed.GetValue(_clips);
        string text = listsClips
            ? string.Concat(language.Clips.Select(clip => $"{clip.Name}.wav\t{clip.Text}\n"))
            : language.ToText();
        if (output != null)
        {
            AtomicFile.Write(output, file => file.Write(Encoding.UTF8.GetBytes(text)));
            terminal.Write(new { Output = output }, $"Wrote {output}.");
        }
        else if (!terminal.Json)
        {
            terminal.Output.Write(text);
        }
        else
        {
            IEnumerable<object> lines = listsClips
                ? language.Clips.Select(clip => new { File = $"{clip.Name}.wav", clip.Text })
                : Language.Keys.Select(key => new { Key = key, Text = language[key] });
            foreach (object line in lines)
            {
                terminal.WriteJson(line);
            }
        }
    }
}
