using Microsoft.Extensions.Logging;

namespace Foothold.Cli.Hosting;

/// <summary>Where `foothold serve` and `foothold open` log: standard error, one line for each event.</summary>
internal static class ConsoleLogs
{
    public static void Add(ILoggingBuilder logging, bool json, bool verbose)
    {
        // Below Error the engine reports each lease that changes hands, and the web server each URL.
        logging
            .SetMinimumLevel(LogLevel.Error)
            .AddFilter("Foothold", verbose ? LogLevel.Debug : LogLevel.Information)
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
