using System.CommandLine;
using Foothold.Formats;
using Foothold.Formats.Results;
using Foothold.Formats.Scenarios;
using Foothold.Runs.Conservation;
using Foothold.Runs.Storage;

namespace Foothold.Cli.Commands;

internal static class FitCommand
{
    public static Command Create()
    {
        var input = LocalRun.Scenario();
        var output = new Option<string>("--out")
        {
            Description = "The folder for fit.json and report.html.",
            Required = true,
        };
        var command = new Command(
            "fit",
            "Fit the model to the surveys, and say whether it deserves trust.\n"
                + "Example: foothold fit scenario.json --out fit"
        )
        {
            input,
            output,
        };
        command.SetAction(parsed =>
        {
            var (file, folder) = (parsed.GetRequiredValue(input), parsed.GetRequiredValue(output));
            var scenario = ScenarioReader.ReadFile(file);
            ScenarioPath.Find(file).Protect(scenario.Inputs.Select(read => read.Path), OutputFiles.In(folder));
            if (File.Exists(Path.Combine(folder, OutputFiles.Result)))
            {
                throw new InputException(
                    folder,
                    null,
                    "The folder holds a plan, whose report would be replaced.",
                    "Name another folder."
                );
            }

            scenario = ModelFits.OfAllSurveys(scenario);
            foreach (var (name, content) in RunOutputs.RenderFits(scenario))
            {
                using var stream = Export.Open(Path.Combine(folder, name));
                stream.Write(content);
            }

            Console.WriteLine(FitSummary.Text(scenario));
            Console.WriteLine($"\nOpen {Path.Combine(folder, "report.html")}; the figures are in fit.json beside it.");
        });
        return command;
    }
}
