using System.IO.Compression;

namespace RGtd.Data;

/// <summary>
/// Unpacks gzip, and fails on a file that is cut off, which <see cref="GZipStream"/> takes for a shorter one. A member with
/// known content is put after the file's own: only a whole file lets it come out intact.
/// </summary>
internal sealed class WholeGzipStream(Stream packed, InputFile file) : ReadOnlyStream
{
    // What the extra member turns into after a cut is held back, so that it is never taken for data.
    private const int HeldBack = 1 << 16;

    private readonly GZipStream _unpacked = new(new Followed(packed, Packed()), CompressionMode.Decompress);
    private readonly byte[] _buffer = new byte[4 * HeldBack];
    private int _start;
    private int _end;
    private bool _finished;

    private static ReadOnlySpan<byte> Marker => "end of the file"u8;

    public override int Read(Span<byte> buffer)
    {
        if (!_finished && _end - _start <= HeldBack)
        {
            Refill();
        }

        int count = Math.Min(buffer.Length, _end - _start - (_finished ? 0 : HeldBack));
        _buffer.AsSpan(_start, count).CopyTo(buffer);
        _start += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _unpacked.Dispose();
        base.Dispose(disposing);
    }

    private static MemoryStream Packed()
    {
        var member = new MemoryStream();
        using (var gzip = new GZipStream(member, CompressionLevel.Fastest, leaveOpen: true))
        {
            gzip.Write(Marker);
        }

        member.Position = 0;
        return member;
    }

    private void Refill()
    {
        _buffer.AsSpan(_start.._end).CopyTo(_buffer);
        (_start, _end) = (0, _end - _start);
        try
        {
            _end += _unpacked.ReadAtLeast(_buffer.AsSpan(_end), _buffer.Length - _end, throwOnEndOfStream: false);
        }
        catch (InvalidDataException)
        {
            _end = 0;
        }

        if (_finished = _end < _buffer.Length)
        {
            _end -= _buffer.AsSpan(0, _end).EndsWith(Marker) ? Marker.Length : throw file.Error("the gzip data is cut off or damaged.");
        }
    }

    private sealed class Followed(Stream first, Stream second) : ReadOnlyStream
    {
        public override int Read(Span<byte> buffer) => first.Read(buffer) is > 0 and var count ? count : second.Read(buffer);
    }
}
