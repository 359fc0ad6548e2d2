using System.CommandLine;
using Foothold.Formats.Scenarios;

namespace Foothold.Cli.Commands;

internal static class SampleCommand
{
    public static Command Create() => Export.Define(
        "sample",
        "Write the cascades that plan would draw.\nExample: foothold sample scenario.json --samples 40 --out cascades.csv.gz",
        RunOptionSet.Sampling,
        (stream, brief, cascades) => CascadeWriter.Write(stream, brief.Scenario.Landscape, cascades));
}
