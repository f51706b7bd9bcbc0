using System.Globalization;
using EmsNav.Compiler.Files;
using NodaTime;

namespace EmsNav.Tests.Compiler.Files;

public class TimeStyleTests
{
    private static readonly TimeStyle London = new(DateTimeZoneProviders.Tzdb["Europe/London"], DayFirst: true, HasOptions: true);

    [Theory]
    [InlineData("2026-07-02T07:30:00Z")]
    [InlineData("2026-07-02 08:30+01:00")]
    [InlineData("2026-07-02T02:00:00,000-0530")]
    [InlineData("2026-07-02 07:30:00 UTC")]
    [InlineData("20260702T073000z")]
    [InlineData("1782977400")]
    [InlineData("1782977400000")]
    [InlineData("2026-07-02 08:30:00")]
    [InlineData("02/07/2026 8:30 AM")]
    public void Every_spelling_names_the_same_moment(string text) =>
        Assert.Equal(DateTimeOffset.Parse("2026-07-02T07:30:00Z", CultureInfo.InvariantCulture), London.Parse(text, out _));

    [Theory]
    [InlineData("2026-07-02 08:30", "--time-zone")]
    [InlineData("02/07/2026 08:30Z", "--date-order")]
    [InlineData("2026-02-30T08:30Z", "calendar")]
    [InlineData("202607020830", "not a time")]
    [InlineData("soon", "not a time")]
    public void A_doubtful_time_is_refused_with_its_remedy(string text, string expected)
    {
        Assert.Null(new TimeStyle(HasOptions: true).Parse(text, out string fault));
        Assert.Contains(expected, fault);
    }

    [Theory]
    [InlineData("2026-10-25 01:30", "comes twice")]
    [InlineData("2026-03-29 01:30", "is skipped")]
    public void A_change_of_the_clocks_is_not_guessed_at(string text, string expected)
    {
        Assert.Null(London.Parse(text, out string fault));
        Assert.Contains(expected, fault);
    }
}
