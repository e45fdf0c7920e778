using RGtd.Kernels;

namespace RGtd.Simulation;

/// <summary>A subject, with what measures and judges the runs on it.</summary>
internal sealed class Stage
{
    private readonly Lazy<FeatureView> _plain;
    private readonly Lazy<FeatureView> _rotated;

    /// <param name="subject">The problem.</param>
    /// <param name="options">The choice of kernel.</param>
    /// <param name="mayRotate">Whether rules may learn in the eigenbasis of B.</param>
    public Stage(Subject subject, LearnerOptions options, bool mayRotate)
    {
        Subject = subject;
        Meter = new(subject.Form, subject.Truth);
        Judge = new(subject, Meter);
        _plain = new(() => new(subject, Meter, basis: null));
        _rotated = mayRotate ? new(() => Rotated(options)) : _plain;
    }

    public Subject Subject { get; }

    public Meter Meter { get; }

    public DivergenceJudge Judge { get; }

    /// <summary>The features that an algorithm learns in. No other setting has a say in that.</summary>
    public FeatureView ViewOf(Algorithm algorithm) =>
        algorithm.Variant.Shape.IsRotatable ? _rotated.Value : _plain.Value;

    private FeatureView Rotated(LearnerOptions options)
    {
        if (Subject.FeatureRows is not { } rows || Eigenbasis.Of(Subject.Form.Spectrum, rows, Subject.InitialWeights) is not { } basis)
        {
            return _plain.Value;
        }

        int size = KernelPlanner.PaddedSize(basis.ColumnCount, basis.RowCount, options);
        Matrix padded = Matrix.Build.Dense(basis.RowCount, size, (row, column) => column < basis.ColumnCount ? basis[row, column] : 0);
        return new(Subject, Meter, padded);
    }
}
