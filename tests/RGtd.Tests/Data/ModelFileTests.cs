using System.Text.Json.Nodes;
using RGtd.Storage;

namespace RGtd.Tests;

[TestClass]
public sealed class ModelFileTests
{
    [TestMethod]
    [DataRow("--algorithm rgtd --c 2 --step-size 0.5/(k+100)^0.75")]
    [DataRow("--algorithm rgtd,ridge,td --c 2 --step-size 1/(k+30),0.01,900")]
    [DataRow("--algorithm ridge,tdrc --step-size 0.1 --step-ratio 2 --column phi=")]
    public void ResumingEqualsAnUnbrokenRunToTheBit(string settings)
    {
        using var scratch = new Scratch();
        LogSampler.Write(Sample.Problem("walk-inverted"), scratch["log.csv"], 1500, sampling: Sampling.Trajectory);
        (string log, string parts) = (scratch["log.csv"], scratch["parts.json"]);
        ToolRun.Of($"learn {{}} --gamma 1 {settings} --epochs 3 --save {{}}", log, scratch["whole.json"]).Succeeded();
        ToolRun.Of($"learn {{}} --gamma 1 {settings} --save {{}}", log, parts).Succeeded();
        ToolRun.Of($"learn {{}} --gamma 1 {settings} --resume {{}} --save {{}}", log, parts, parts).Succeeded();
        string reading = settings.Contains("phi=", StringComparison.Ordinal) ? "--column phi=" : "";
        ToolRun.Of($"learn {{}} {reading} --resume {{}} --save {{}}", log, parts, parts).Succeeded();

        Assert.AreEqual(File.ReadAllText(scratch["whole.json"]), File.ReadAllText(scratch["parts.json"]));
        Assert.AreEqual(4500, ModelFile.Load(scratch["parts.json"])[0].Updates);
    }

    [TestMethod]
    [DataRow("--gamma 0.9", "--gamma 0.5", "gamma 0.9")]
    [DataRow("--step-size 1/(k+30)", "--step-size 0.5", "keeps its settings")]
    [DataRow("--algorithm rgtd,ridge", "--algorithm gtd2", "keeps its settings")]
    public void ResumingRefusesWhatWouldChangeTheRun(string asSaved, string changed, string phrase)
    {
        using var scratch = new Scratch();
        string[] paths = [Sample.Log, Sample.Path("stored/model-v1.json"), scratch["model.json"]];
        ToolRun refused = ToolRun.Of($"learn {{}} {changed} --resume {{}} --save {{}}", paths);
        Assert.AreEqual((2, ""), (refused.Code, refused.Output));
        Assert.Contains(phrase, refused.Error);
        Assert.IsFalse(File.Exists(scratch["model.json"]));

        ToolRun.Of($"learn {{}} {asSaved} --resume {{}} --save {{}}", paths).Succeeded();
        Assert.AreEqual(40, ModelFile.Load(scratch["model.json"])[0].Updates);
    }

    [TestMethod]
    public void FilesOfFormatVersion1StillOpen()
    {
        var expected = Sample.Json("reference/log.expected.json");
        LearnerState[] states = [.. ModelFile.Load(Sample.Path("stored/model-v1.json"))];
        double[] thetaAndW = [.. expected["rgtd next"]!["theta"].Numbers(), .. expected["rgtd next"]!["w"].Numbers()];
        Expect.Close(thetaAndW, [.. states[0].Weights, .. states[0].SlackWeights], 1e-12);
        Assert.AreEqual(expected["ridge next"]!["theta"].Numbers().Sum(), states[1].Value([1.0, 1, 1]), 1e-12);
        Assert.AreEqual(new Setting(Algorithm.RGtd(2), StepSize.Decaying(1, 30)), states[0].Setting);
        Assert.AreEqual((0.9, 20L), (states[0].Discount, states[0].Updates));

        JsonNode merged = ToolRun.Of("merge {} --json", Sample.Path("stored")).Succeeded().Json;
        Assert.IsEmpty(new ReleasedJson(tolerance: 1e-9).InValues(Sample.Json("stored/results-v1.json"), merged));
    }

    [TestMethod]
    public void ADamagedOrNewerFileIsRefused()
    {
        using var scratch = new Scratch();
        string model = File.ReadAllText(Sample.Path("stored/model-v1.json"));
        void Load(string text) => ModelFile.Load(scratch.Write("model.json", text));
        void Refuses(string text, string phrase) =>
            Expect.Refusal<InvalidDataException>(() => Load(text), "model.json", phrase);
        Refuses(model[..^40], "damaged");
        Refuses(model.Replace("0.005121", "0.005122", StringComparison.Ordinal), "checksum");
        Refuses(model.Replace("\"formatVersion\": 1", "\"formatVersion\": 99", StringComparison.Ordinal), "newer RGtd");
        Refuses(File.ReadAllText(Sample.Path("reference/toy.json")), "not a saved model");
    }

    [TestMethod]
    public void AModelSurvivesBeingReformatted()
    {
        using var scratch = new Scratch();
        string indented = Sample.Json("stored/model-v1.json").ToJsonString(new() { WriteIndented = true });
        string respelled = scratch.Write("model.json", indented.Replace("E-05", "e-5", StringComparison.Ordinal));
        LearnerState original = ModelFile.Load(Sample.Path("stored/model-v1.json"))[0];
        Expect.Identical(original.SlackWeights, ModelFile.Load(respelled)[0].SlackWeights);
    }

    [TestMethod]
    public void AFailedWriteLeavesTheOldFilesWhole()
    {
        using var scratch = new Scratch();
        (string first, string second) = (scratch.Write("first", "old"), scratch.Write("second", "old"));
        static void FillsTheDisk(Stream stream)
        {
            stream.Write(new byte[1 << 20]);
            throw new IOException("No space left on device");
        }

        static void Fits(Stream stream) => stream.Write("new"u8);
        void WriteBoth() => AtomicFile.WriteAll([new(first, Fits), new(second, FillsTheDisk)]);
        void WriteCanceled() => LogSampler.Write(Sample.Problem("toy"), first, 10, cancellation: new(canceled: true));
        Expect.Refusal<IOException>(WriteBoth, "second", "No space left");
        Assert.Throws<OperationCanceledException>(WriteCanceled);
        Assert.AreEqual("old old", string.Join(' ', Directory.GetFiles(scratch.Root).Select(File.ReadAllText)));
    }

    [TestMethod]
    public void ARunInWhichAllDivergedDoesNotOverwriteAModel()
    {
        using var scratch = new Scratch();
        const string Diverges = "learn {} --gamma 0.9 --algorithm td --step-size 1e6 --save {}";
        Assert.AreEqual(3, ToolRun.Of(Diverges, Sample.Log, scratch.Write("model.json", "old")).Code);
        Assert.AreEqual("old", File.ReadAllText(scratch["model.json"]));
    }
}
