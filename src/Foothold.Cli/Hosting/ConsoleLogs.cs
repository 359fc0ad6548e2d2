using Microsoft.Extensions.Logging;

namespace Foothold.Cli.Hosting;

/// <summary>Where `foothold serve` and `foothold open` log: standard error, one line for each event.</summary>
internal static class ConsoleLogs
{
    /// <param name="least">Of Foothold's own events.</param>
    public static void Add(ILoggingBuilder logging, bool json, LogLevel least)
    {
        // Below Error the engine reports each lease that changes hands, and the web server each URL.
        logging
            .SetMinimumLevel(LogLevel.Error)
            .AddFilter("Foothold", least)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.None)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace);
        if (json)
        {
            logging.AddJsonConsole(format => (format.UseUtcTimestamp, format.TimestampFormat) = (true, "O"));
        }
        else
        {
            logging.AddSimpleConsole(format =>
                (format.SingleLine, format.TimestampFormat) = (true, "yyyy-MM-dd HH:mm:ss ")
            );
        }
    }
}
