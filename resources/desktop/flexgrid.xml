<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-flexgrid">
    <comment>Flexgrid document</comment>
    <sub-class-of type="application/json"/>
    <icon name="flexgrid"/>
    <glob pattern="*.flexgrid"/>
  </mime-type>
</mime-info>
