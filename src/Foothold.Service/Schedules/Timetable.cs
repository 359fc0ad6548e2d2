using System.Text.RegularExpressions;
using Cronos;
using Foothold.Formats.Inputs;
using TimeZoneConverter;

namespace Foothold.Service.Schedules;

/// <summary>
/// A cron expression in a time zone. A time that daylight saving skips falls at the moment of the change,
/// and a fixed time that it repeats falls once.
/// </summary>
internal sealed partial class Timetable
{
    private readonly CronExpression expression;
    private readonly TimeZoneInfo zone;

    public Timetable(string cron, string timeZone)
    {
        // Seconds are left out: the timer ticks once a minute.
        if (
            cron.Trim().Equals("@every_second", StringComparison.OrdinalIgnoreCase)
            || !CronExpression.TryParse(cron, out expression!)
        )
        {
            throw new InputException(
                "cron",
                null,
                $"{Phrases.Quote(cron)} is not a cron expression.",
                "Give five fields: minute, hour, day, month and weekday, such as \"0 3 * * 1\"."
            );
        }

        // Unix cron takes either of the two, unless one begins with a star.
        var fields = cron.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        if (fields is [_, _, [not ('*' or '?'), ..] day, _, [not ('*' or '?'), ..] weekday])
        {
            Warning =
                $"This runs only on days that match both the day {Phrases.Quote(day)} and the weekday "
                + $"{Phrases.Quote(weekday)}, where Unix cron takes either. For either, store one schedule for each.";
        }

        // The look-up opens a file of this name, so only the shape of a zone's name gets that far.
        // Windows knows IANA names only through ICU, which we do not load, so there the converter finds them.
        if (
            !ZoneName().IsMatch(timeZone)
            || !(
                TimeZoneInfo.TryFindSystemTimeZoneById(timeZone, out zone!)
                || TZConvert.TryGetTimeZoneInfo(timeZone, out zone!)
            )
        )
        {
            throw new InputException(
                "timeZone",
                null,
                $"{Phrases.Quote(timeZone)} is not a known time zone.",
                "Use a name such as \"Europe/Helsinki\" or \"UTC\"."
            );
        }
    }

    /// <summary>Set if the expression means something else to Unix cron.</summary>
    public string? Warning { get; }

    public List<DateTimeOffset> Upcoming(DateTimeOffset after, int count)
    {
        List<DateTimeOffset> upcoming = [];
        while (upcoming.Count < count && Next(upcoming.LastOrDefault(after)) is { } next)
        {
            upcoming.Add(next);
        }

        return upcoming;
    }

    public DateTimeOffset? Next(DateTimeOffset after) => expression.GetNextOccurrence(after, zone)?.ToUniversalTime();

    /// <summary>
    /// The last occurrence after one time and no later than another; those before it were missed for good.
    /// </summary>
    public DateTimeOffset? LatestDue(DateTimeOffset after, DateTimeOffset now)
    {
        // Only forward steps are used, so that this always agrees with Next. The window doubles to keep them few.
        for (var window = TimeSpan.FromHours(1); ; window *= 2)
        {
            var from = now - after > window ? now - window : after;
            DateTimeOffset? latest = null;
            for (var due = Next(from); due <= now; due = Next(due.Value))
            {
                latest = due;
            }

            if (latest is not null || from == after)
            {
                return latest;
            }
        }
    }

    [GeneratedRegex(@"\A[A-Za-z][A-Za-z0-9_+ -]{0,40}(/[A-Za-z0-9_+-]{1,30}){0,2}\z")]
    private static partial Regex ZoneName();
}
