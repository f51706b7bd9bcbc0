using EmsNav.Core.Wire;
using EmsNav.Files.Input;

namespace EmsNav.Fleet.Crews;

/// <summary>The answers from which a crew chooses.</summary>
public static class AnswerList
{
    private const int MaxCharacters = 32;

    public static IReadOnlyList<string> Default { get; } = ["OK", "Yes", "No", "Will call by radio"];

    /// <summary>Each on one line. A list that a unit could not show is refused.</summary>
    public static string[] Checked(IEnumerable<string?> answers)
    {
        string[] clean = [.. answers.Select(answer => Excerpt.Of(answer, int.MaxValue))];
        return clean.Length is >= 1 and <= ControlMessage.MaxAnswers
            && clean.All(answer => answer.Length is >= 1 and <= MaxCharacters)
            ? clean
            : throw new InputException(
                $"Give from 1 to {ControlMessage.MaxAnswers} answers, each of 1 to {MaxCharacters} characters.");
    }
}
