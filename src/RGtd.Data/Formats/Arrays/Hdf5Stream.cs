using System.Diagnostics.CodeAnalysis;

namespace RGtd.Data;

/// <summary>
/// The bytes of an HDF5 file. In a damaged one, an address can lead back to where it stands. The library would follow
/// it for ever or until the stack is full, so the stream that feeds it stops it.
/// </summary>
[SuppressMessage("Usage", "CA2213", Justification = "The buffer holds only the stream, which its file closes.")]
internal sealed class Hdf5Stream(Stream file) : Stream
{
    // The library asks for one field at a time.
    private readonly BufferedStream _buffered = new(file, 1 << 12);
    private long _readsLeft;

    public override bool CanRead => true;

    public override bool CanSeek => true;

    public override bool CanWrite => false;

    public override long Length { get; } = file.Length;

    public override long Position
    {
        get => _buffered.Position;
        set => _buffered.Position = value;
    }

    /// <summary>Allows more reads than one operation on a sound file of this length can need.</summary>
    public void BeginOperation() => _readsLeft = 1_000_000 + (4 * Length);

    public override int Read(Span<byte> buffer)
    {
        if (--_readsLeft < 0 || !RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            throw new InvalidDataException("Its addresses run in a circle.");
        }

        _buffered.ReadExactly(buffer);
        return buffer.Length;
    }

    public override long Seek(long offset, SeekOrigin origin) => _buffered.Seek(offset, origin);

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override void SetLength(long value) => throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override void Flush()
    {
    }
}
