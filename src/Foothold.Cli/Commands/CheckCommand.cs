using System.CommandLine;
using Foothold.Formats;
using Foothold.Formats.Inputs;
using Foothold.Formats.Scenarios;

namespace Foothold.Cli.Commands;

internal static class CheckCommand
{
    private const string Reading = "reading the files";

    public static Command Create()
    {
        var scenario = LocalRun.Scenario();
        var json = new Option<bool>("--json")
        {
            Description = "Print the counts, notes and problems as one JSON object.",
        };
        var command = new Command(
            "check",
            "Read a scenario, say what was understood and list every problem.\nExample: foothold check scenario.json"
        )
        {
            scenario,
            json,
        };
        command.SetAction(parsed =>
        {
            Action<string> check = parsed.GetValue(json) ? CheckAsJson : Check;
            check(parsed.GetRequiredValue(scenario));
        });
        return command;
    }

    /// <exception cref="InputException">After what could be understood has been printed.</exception>
    private static void Check(string path)
    {
        var found = ScenarioPath.Find(path);
        var log = new ReadLog();
        ScenarioFile file;
        try
        {
            using var display = new StepDisplay(Reading);
            file = ScenarioFile.Read(found.Files, found.File, log);
        }
        finally
        {
            log.Understood.ForEach(Console.WriteLine);
        }

        if (file.Landscape is { } scenario)
        {
            Review(scenario);
        }
        else if (file.Program is { Model: var model })
        {
            Console.WriteLine(
                $"A two-stage program with {model.Core.Columns.Count:N0} variables, "
                    + $"{model.Stages.FirstColumns:N0} of them in the first stage, "
                    + $"{model.Core.Rows.Count:N0} rows and {model.Scenarios:G6} scenarios.\nNo problems found."
            );
        }
    }

    /// <exception cref="InputException">After the report has been printed.</exception>
    private static void CheckAsJson(string path)
    {
        var log = new ReadLog();
        var report = new CheckReport(log.Notes, []);
        try
        {
            using var display = new StepDisplay(Reading);
            var found = ScenarioPath.Find(path);
            var file = ScenarioFile.Read(found.Files, found.File, log);
            log.Notes.AddRange(file.Program?.Model.Core.Notes ?? []);
            if (file.Landscape is { } scenario)
            {
                report = CheckReport.Of(scenario, new ScenarioReview(scenario, display));
                ScenarioRules.Check(scenario);
            }

            Console.WriteLine(report.ToJson());
        }
        catch (InputException bad)
        {
            Console.WriteLine((report with { Problems = bad.Problems }).ToJson());
            throw;
        }
    }

    private static void Review(Scenario scenario)
    {
        ScenarioReview review;
        using (var display = new StepDisplay("describing the scenario"))
        {
            review = new ScenarioReview(scenario, display);
        }

        Console.WriteLine();
        review.Facts.ForEach(fact => Console.WriteLine(fact.Topic.PadRight(12) + fact.Text));
        Console.WriteLine();
        foreach (
            var remark in scenario
                .Notes.Except(review.Warnings)
                .Select(note => "note: " + note)
                .Concat(review.Warnings.Select(warning => "warning: " + warning))
        )
        {
            Console.WriteLine(remark);
        }

        ScenarioRules.Check(scenario);
        Console.WriteLine(
            review.Warnings.Count == 0
                ? "No problems found."
                : $"No errors, and {Phrases.Count(review.Warnings.Count, "warning")}."
        );
    }
}
