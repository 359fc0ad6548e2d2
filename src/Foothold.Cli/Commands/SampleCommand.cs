using System.CommandLine;
using Foothold.Formats.Scenarios;

namespace Foothold.Cli.Commands;

internal static class SampleCommand
{
    public static Command Create() =>
        Export.Define(
            "sample",
            "Write the cascades that plan would draw.\nExample: foothold sample scenario.json --samples 40 --out cascades.csv.gz",
            RunOptionSet.Sampling,
            (stream, config, cascades) => CascadeWriter.Write(stream, config.Scenario.Landscape, cascades)
        );
}
