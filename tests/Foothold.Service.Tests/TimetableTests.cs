using System.Globalization;
using Foothold.Service.Schedules;

namespace Foothold.Service.Tests;

public sealed class TimetableTests
{
    [Theory]
    [InlineData("30 3 * * *", "2026-03-28T12:00Z", "2026-03-29T01:00Z 2026-03-30T00:30Z")]
    [InlineData("30 3 * * *", "2026-10-24T12:00Z", "2026-10-25T00:30Z 2026-10-26T01:30Z")]
    [InlineData("0 3 * * 1", "2026-10-18T12:00Z", "2026-10-19T00:00Z 2026-10-26T01:00Z")]
    public void TickingEveryMinute_FindsEachOccurrenceOnce_AcrossDaylightSavingChanges(
        string cron,
        string from,
        string expected
    )
    {
        var timetable = new Timetable(cron, "Europe/Helsinki");
        var wanted = expected.Split(' ').Select(Time).ToList();
        var found = new List<DateTimeOffset>();

        for (var now = Time(from); now < wanted[^1].AddHours(6); now = now.AddMinutes(1))
        {
            if (timetable.LatestDue(found.Count > 0 ? found[^1] : Time(from), now) is { } due)
            {
                Assert.Equal(now, due);
                found.Add(due);
            }
        }

        Assert.Equal(wanted, found);
    }

    [Theory]
    [InlineData("* * * * *", "2026-06-01T10:17Z")]
    [InlineData("0 0 29 2 *", "2024-02-29T00:00Z")]
    public void LatestDue_AfterYears_IsTheLastOne(string cron, string expected) =>
        Assert.Equal(
            Time(expected),
            new Timetable(cron, "UTC").LatestDue(Time("2015-01-01T00:00Z"), Time("2026-06-01T10:17:30Z"))
        );

    [Theory]
    [InlineData("Europe/Helsinki")]
    [InlineData("FLE Standard Time")]
    public void Zone_IsFoundByItsNameOnEitherSystem(string zone) =>
        Assert.Equal(Time("2026-07-01T00:00Z"), new Timetable("0 3 * * *", zone).Next(Time("2026-06-30T12:00Z")));

    private static DateTimeOffset Time(string text) => DateTimeOffset.Parse(text, CultureInfo.InvariantCulture);
}
