"""Writes the README's picture: three pages of the stepped-shaft report, side by side."""

from pathlib import Path

import pdfplumber
from PIL import Image

ROOT = Path(__file__).parent.parent
WANTED = ("El diseño no cumple", "Factor de seguridad según Goodman", "Diagrama de Haigh")
GAP = 12


def main() -> None:
    with pdfplumber.open(ROOT / "output/stepped-shaft/stepped-shaft.pdf") as pdf:
        pages = [next(page for page in pdf.pages if words in page.extract_text()) for words in WANTED]
        images = [page.to_image(resolution=80, antialias=True).original for page in pages]
    width, height = images[0].size
    sheet = Image.new("RGB", (len(images) * (width + GAP) + GAP, height + 2 * GAP), "#d0d4d9")
    for index, image in enumerate(images):
        sheet.paste(image, (GAP + index * (width + GAP), GAP))
    target = ROOT / "docs/images/pages.png"
    target.parent.mkdir(exist_ok=True)
    sheet.quantize(128, Image.Quantize.FASTOCTREE).save(target, optimize=True)


if __name__ == "__main__":
    main()
