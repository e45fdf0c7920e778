using RGtd.CompilerServices;
using RGtd.Simd;

namespace RGtd.Kernels;

/// <summary>One learner of any rule: a single block whose lanes lie along the features, with its scalars in every lane.</summary>
internal sealed class SweepLearner : LearnerCore
{
    // Rows are padded this many numbers at a time, which keeps the copy in the first-level cache.
    private const int PaddedNumbers = 1024;

    private readonly Algorithm _algorithm;
    private readonly SweepRoutine? _routine;
    private readonly BlockLayout _layout;
    private readonly AlignedBuffer<double> _state;
    private readonly AlignedBuffer<double> _features;
    private readonly AlignedBuffer<double> _nextFeatures;
    private readonly double[] _masks;
    private readonly double[] _weights;
    private readonly int _width;

    public SweepLearner(LearnerState state, Routine routine)
    {
        _algorithm = state.Setting.Algorithm;
        _routine = routine.Sweeps;
        _width = routine.Info.VectorBits / 64;
        _weights = new double[state.FeatureCount];

        int count = (state.FeatureCount + _width - 1) / _width;
        _layout = new(_algorithm, routine, count);
        _state = new(_layout.Length * _width);
        _masks = new double[count * _width];
        _masks.AsSpan(0, state.FeatureCount).Fill(BitConverter.Int64BitsToDouble(-1));
        _features = new(Math.Max(PaddedNumbers, _masks.Length));
        _nextFeatures = new(_features.Span.Length);
        foreach ((int index, double term) in _layout.Terms(_algorithm).Index())
        {
            Lanes(index).Fill(term);
        }

        Write(state.Unscaled());
    }

    public override Span<double> Weights => Read(0, _weights);

    public override FieldValues Fields => new(
        [.. _layout.Variant.Vectors.Select((_, vector) => Read(vector, new double[_weights.Length]))],
        [.. _layout.Variant.Scalars.Select((_, index) => Lanes(_layout.Scalar(index))[0])]);

    public override Span<double> Memory => _state.Span[(_layout.Scalar(0) * _width)..];

    public override void Run(in StepRows rows, Span<double> stepSizes, int stride)
    {
        if (_routine is null)
        {
            RunAsWritten(in rows, stepSizes, stride);
            return;
        }

        int mostRows = _features.Span.Length / _masks.Length;
        for (int start = 0; start < rows.Count; start += mostRows)
        {
            int count = Math.Min(mostRows, rows.Count - start);
            Pad(rows.Features[(start * _weights.Length)..], count, _features.Span);
            Pad(rows.NextFeatures[(start * _weights.Length)..], count, _nextFeatures.Span);

            var padded = new StepRows(_features.Span, _nextFeatures.Span, rows.Columns, count) { Offset = start };
            SweepCall call = Calls.Sweeps(in padded, ref _state.First, _masks.Length / _width, ref stepSizes[start * stride], stride);
            call.Masks = ref Calls.Bytes(ref _masks[0]);
            _routine(in call);
        }
    }

    public override bool IsWithin(double limit) =>
        Magnitude.IsAtMost(Memory, limit) || (Magnitude.IsFinite(Memory) && Magnitude.IsAtMost(Weights, limit));

    private void RunAsWritten(in StepRows rows, Span<double> stepSizes, int stride)
    {
        var rule = new WrittenRule(_algorithm, _weights.Length, Fields);
        for (int row = 0; row < rows.Count; row++)
        {
            int first = row * _weights.Length;
            rule.Apply(rows.Features[first..], rows.NextFeatures[first..], spacing: 1, rows.Columns, row, stepSizes[row * stride]);
        }

        Write(rule.Fields);
    }

    private void Pad(ReadOnlySpan<double> source, int rows, Span<double> destination)
    {
        for (int row = 0; row < rows; row++)
        {
            source.Slice(row * _weights.Length, _weights.Length).CopyTo(destination[(row * _masks.Length)..]);
        }
    }

    private double[] Read(int vector, double[] destination)
    {
        for (int i = 0; i < destination.Length; i++)
        {
            destination[i] = Element(vector, i);
        }

        return destination;
    }

    private void Write(FieldValues fields)
    {
        foreach ((int index, double value) in fields.Scalars.Index())
        {
            Lanes(_layout.Scalar(index)).Fill(value);
        }

        foreach ((int vector, double[] values) in fields.Vectors.Index())
        {
            for (int i = 0; i < values.Length; i++)
            {
                Element(vector, i) = values[i];
            }
        }
    }

    private Span<double> Lanes(int slot) => _state.Span.Slice(slot * _width, _width);

    private ref double Element(int vector, int feature) => ref Lanes(_layout.Element(vector, feature / _width))[feature % _width];
}
