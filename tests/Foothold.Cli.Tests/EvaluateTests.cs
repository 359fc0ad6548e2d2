using System.CommandLine;
using System.Text.Json.Nodes;
using Foothold.Cli.Commands;

namespace Foothold.Cli.Tests;

public sealed class EvaluateTests : IDisposable
{
    private static readonly string Example = Repository.PathTo("examples/woodpecker/scenario.json");
    private readonly TempFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Evaluate_RepeatsARunsValidation_FromEveryFormOfItsPlan()
    {
        var options = new RunOptions
        {
            Method = "greedy",
            Samples = 2,
            Seed = 7,
            Horizon = 12,
            ValidationSamples = 300,
        };
        var result = new Planner { OutputFolder = folder.PathTo("out") }.Plan(
            Example,
            options,
            TestContext.Current.CancellationToken
        );
        var written = JsonNode.Parse(File.ReadAllText(folder.PathTo("out/result.json")))!;

        string[] forms =
        [
            folder.PathTo("out/result.json"),
            folder.PathTo("out/plan.csv"),
            folder.Write("ours.txt", string.Join('\n', result.Plan)),
        ];

        Assert.All(forms, plan =>
        {
            var scored = JsonNode.Parse(
                Evaluate("--plan", plan, "--seed", "7", "--horizon", "12", "--validation-samples", "300", "--json")
            )!["plans"]![0]!;
            Assert.Equal(written["validation"]!.ToJsonString(), scored["validation"]!.ToJsonString());
            Assert.Equal(
                written["comparison"]!["gainOverNothing"]!.ToJsonString(),
                scored["gainOverNothing"]!.ToJsonString()
            );
        });
        Assert.Contains("add --seed 7 --horizon 12", Evaluate("--plan", forms[0], "--samples", "2"));
    }

    [Theory]
    [InlineData("--plan")]
    [InlineData("--against")]
    public void Evaluate_OfTwoPlans_SaysWhichIsBetter(string flag)
    {
        var (none, some) = (folder.Write("none.txt", ""), folder.Write("some.txt", "p8\np44\n"));

        var text = Evaluate("--plan", none, flag, some, "--samples", "50");

        Assert.Matches(@"same samples: -[\d.]+ \(95% interval -[\d.]+ to -[\d.]+\)", text);
        Assert.Contains($"{some} is the better plan.", text);
    }

    [Theory]
    [InlineData("--validation-samples: \"1\" cannot be used", "--samples", "1")]
    [InlineData("--budget: \"lots\" cannot be used", "--budget", "lots")]
    [InlineData("absent.txt: There is no such file", "--against", "absent.txt")]
    [InlineData("3 plans were given", "--plan", "b", "--against", "c")]
    public void Evaluate_ExplainsBadOptions(string message, params string[] options) =>
        Assert.Contains(
            message,
            Assert
                .Throws<InputException>(() => Evaluate(["--plan", folder.Write("ours.txt", "p8"), .. options]))
                .Message
        );

    private static string Evaluate(params string[] options)
    {
        using var output = new StringWriter();
        Assert.Equal(
            0,
            EvaluateCommand
                .Create()
                .Parse([Example, .. options])
                .Invoke(new InvocationConfiguration { Output = output, EnableDefaultExceptionHandler = false })
        );
        return output.ToString();
    }
}
