using System.Text.Json;
using RGtd.Analysis;
using RGtd.Json;

namespace RGtd.Cli;

/// <summary>What <c>solve --json</c> prints.</summary>
internal static class SolveJson
{
    // A projector has a row and a column for each feature.
    private const int LargestProjector = 64;

    public static void Write(Utf8JsonWriter json, SolveOutput output)
    {
        (Solution solution, ClosedForm form) = (output.Solution, output.Form);
        json.Number("transitions", solution.Transitions);
        json.WriteNumber("featureRank", form.FeatureRank);
        json.WriteNumber("rank", form.Rank);
        json.WriteBoolean("singular", form.IsSingular);
        json.WriteBoolean("solvable", form.IsSolvable);
        json.Numbers("sigma", form.SingularValues);
        json.Object("conditionNumbers", () =>
        {
            (double m, double b, double whitened) = form.ConditionNumbers();
            json.Number("m", m);
            json.Number("b", b);
            json.Number("whitened", whitened);
        });
        json.Number("autoC", form.AutomaticC);
        json.Object("rgtd", () => WritePoint(json, solution, output.Point));
        if (output.Path.Length > 0)
        {
            json.Objects("path", output.Path, c => WritePoint(json, solution, form.SaddlePoint(c)));
        }

        json.Numbers("limit", form.Limit);
        Optional(json, "determinedLimit", output.Problem is null ? form.DeterminedLimit : []);
        json.Object("gtd2", () =>
        {
            json.Numbers("theta", form.Gtd2Solution);
            Rows(json, "nullSpace", form.NullSpace);
            if (!form.NullSpace.IsEmpty && form.FeatureCount <= LargestProjector)
            {
                Rows(json, "euclideanProjector", form.EuclideanProjector());
                Rows(json, "valueProjector", form.ValueProjector());
            }
        });
        Optional(json, "projected", solution.ProjectedWeights);
        Optional(json, "values", output.Problem?.Values ?? []);
        json.Number("valueError", solution.ValueError);
        if (solution.StartValue is { } start)
        {
            json.Object("startValue", () => WriteStart(json, start));
        }

        json.Object("objectives", () =>
        {
            SaddlePoint point = output.Point;
            Objectives objectives = form.Objectives(point.C, point.Weights.AsSpan(), point.SlackWeights.AsSpan(), point.Multipliers.AsSpan());
            json.Number("constrained", objectives.Constrained);
            json.Number("lagrangian", objectives.Lagrangian);
            json.Number("unconstrained", objectives.Unconstrained);
        });
        json.Object("bounds", () => WriteBounds(json, solution.Bounds));
        json.Objects("algorithms", output.FixedPoints, row =>
        {
            json.WriteString("algorithm", row.Algorithm.Name);
            json.Number(row.Algorithm.ParameterName ?? "", row.Algorithm.Parameter);
            json.Number("stepRatio", row.Algorithm.StepRatio);
            json.Numbers("theta", row.Weights.IsEmpty ? null : row.Weights);
            json.Number("convergenceRate", row.Dynamics?.ConvergenceRate);
            json.Number("largestStableStepSize", row.Dynamics?.LargestStableStepSize);
        });
        json.Strings("warnings", output.Warnings.Messages());
        json.Strings("warningCodes", output.Warnings.Codes());
    }

    private static void WritePoint(Utf8JsonWriter json, Solution solution, SaddlePoint point)
    {
        json.Number("c", point.C);
        json.Numbers("theta", point.Weights);
        json.Numbers("w", point.SlackWeights);
        json.Numbers("lambda", point.Multipliers);
        json.Number("shrinkage", point.Shrinkage);
        json.Number("mspbe", solution.ClosedForm.Mspbe(point.Weights.AsSpan()));
        json.Number("startValue", solution.StartValueOf(point.Weights.AsSpan()));
    }

    private static void WriteStart(Utf8JsonWriter json, StartValue start)
    {
        json.Number("estimate", start.Estimate);
        json.Number("true", start.True);
        json.Number("low", start.Low);
        json.Number("high", start.High);
        if (start.Low is not null)
        {
            json.WriteString("note", SolveOutput.IntervalCaveat);
        }
    }

    private static void WriteBounds(Utf8JsonWriter json, Bounds bounds)
    {
        json.Numbers("k", bounds.FirstOrderCoefficient);
        json.Number("gamma", bounds.SecondOrderCoefficient);
        json.Number("c0", bounds.ExpansionThreshold);
        json.Number("firstOrderTerm", bounds.FirstOrderTerm);
        json.Number("secondOrderTerm", bounds.SecondOrderTerm);
        json.Number("approximationTerm", bounds.ApproximationTerm);
        json.Number("selectionTerm", bounds.SelectionTerm);
        foreach ((string name, ErrorBound? given) in ((string, ErrorBound?)[])[("shrinkage", bounds.Shrinkage), ("distance", bounds.Distance), ("prediction", bounds.Prediction)])
        {
            if (given is { } bound)
            {
                json.Object(name, () =>
                {
                    json.Number("error", bound.Error);
                    json.Number("bound", bound.UpperBound);
                });
            }
        }
    }

    private static void Optional(Utf8JsonWriter json, string name, ImmutableArray<double> values)
    {
        if (!values.IsEmpty)
        {
            json.Numbers(name, values);
        }
    }

    private static void Rows(Utf8JsonWriter json, string name, ImmutableArray<ImmutableArray<double>> rows) => json.List(name, rows, row => json.Numbers(null, row));
}
