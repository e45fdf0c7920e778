using System.IO.Pipes;

namespace RGtd.Tests;

[TestClass]
public sealed class PipedPolicyTests
{
    private const string Mapping = "--column episode=machine --column time=week --column terminated=broke --column "
        + "action=decision --column behavior_prob=chance --column reward=profit --column state=condition";

    [TestMethod]
    [OSCondition(OperatingSystems.Linux)]
    [DataRow("machines/model.csv", "")]
    [DataRow("machines/log.csv", Mapping)]
    public void APolicyFromAPipeGivesWhatItsFileGives(string input, string options)
    {
        string policy = Sample.OfTheManual("machines/new-policy.csv");
        string line = $"solve {{}} --gamma 0.95 --target-policy {{}} --json {options}";
        double ValueWith(string path) =>
            (double)ToolRun.Of(line, Sample.OfTheManual(input), path).Succeeded().Json["startValue"]!["estimate"]!;

        using var reader = new AnonymousPipeServerStream(PipeDirection.In);
        using (var writer = new AnonymousPipeClientStream(PipeDirection.Out, reader.ClientSafePipeHandle))
        {
            writer.Write(File.ReadAllBytes(policy));
        }

        Assert.AreEqual(ValueWith(policy), ValueWith($"/dev/fd/{reader.SafePipeHandle.DangerousGetHandle()}"));
    }
}
